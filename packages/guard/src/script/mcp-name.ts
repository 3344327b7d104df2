import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Dialect } from "@bylaw/core";
import { fieldsOf, parseFields } from "./json.ts";

/** Claude Code's name for one of the agent's MCP tools. Other names stay as they are. */
export function mcpName(name: string, { mcp }: Dialect, matcher: string, root: string): string {
  if (!mcp) return name;
  const file = mcp.file && join(root, mcp.file);
  const listed = file && existsSync(file) ? parseFields(readFileSync(file, "utf8"))?.mcpServers : undefined;
  const inMatcher = [...matcher.matchAll(/mcp__([\w-]+?)(?=__|\||\$|$)/g)].map(([, server = ""]) => server);
  // With "git" and "git-hub" both there, "git-hub-search" belongs to the longer.
  const servers = [...inMatcher, ...Object.keys(fieldsOf(listed))].sort((a, b) => b.length - a.length);
  for (const server of servers) {
    const prefixes = mcp.toolNames.map((spelling) => spelling.replace("{server}", () => server).replace("{tool}", ""));
    const prefix = prefixes.find((start) => name.startsWith(start));
    if (prefix) return `mcp__${server}__${name.slice(prefix.length)}`;
  }
  return name;
}
