import { type Generated, mcpJsonEntry, type NormalizedConfig } from "@bylaw/core";
import type { Context } from "./paths.ts";

export function mcp({ mcpServers }: NormalizedConfig, { paths }: Context): Generated {
  const entries = mcpServers.map((server) => mcpJsonEntry("mcpServers", server));
  return { files: [{ kind: "entries", type: "mcp", format: "json", path: paths.mcp, entries }] };
}
