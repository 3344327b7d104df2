import { type Generated, mcpJsonEntry, type NormalizedConfig, type Notice } from "@bylaw/core";
import type { Context } from "./paths.ts";

export function mcp({ mcpServers }: NormalizedConfig, { paths }: Context): Generated {
  const notices: Notice[] = [];
  const entries = mcpServers.map((server) => {
    const transport = server.transport === "stdio" ? undefined : server.transport;
    const native = { type: undefined, transport, ...server.native };
    return mcpJsonEntry("mcpServers", { ...server, native }, ({ name, fallback }) => {
      const message = `Windsurf has no default for a variable, so ${name} must be set`;
      if (fallback !== undefined)
        notices.push({ code: "unsupported-variable", level: "info", ...server.source, message });
      return `\${env:${name}}`;
    });
  });
  return { files: [{ kind: "entries", type: "mcp", format: "json", path: paths.mcp, entries }], notices };
}
