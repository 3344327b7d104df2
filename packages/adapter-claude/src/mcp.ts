import { type Generated, mcpJsonEntry, type NormalizedConfig } from "@bylaw/core";
import type { Context } from "./paths.ts";

export function mcp({ mcpServers }: NormalizedConfig, { paths, strays }: Context): Generated {
  const servers = mcpServers.map((server) => mcpJsonEntry("mcpServers", server));
  const disabled = strays.mcpServers.map((name) => ({ key: ["disabledMcpjsonServers"], item: name }));
  return {
    files: [
      { kind: "entries", type: "mcp", format: "json", path: paths.mcp, entries: servers },
      { kind: "entries", type: "mcp", format: "json", path: paths.settings, entries: disabled },
    ],
  };
}
