import type { Subagent } from "../config.ts";
import { lookUp } from "../data.ts";
import type { Notice } from "../notice.ts";

export interface ToolSpelling {
  /** The agent's name, for notices. */
  agent: string;
  /** The agent's names for each tool of the source. Together they are all that a subagent can be given. */
  tools: Record<string, string[]>;
  /** Its name for an MCP tool. `tool` may be `*`. */
  mcp?(server: string, tool: string): string;
  servers?: string[];
}

const EDITING_TOOLS = ["Edit", "Write", "NotebookEdit"];

/** A subagent's tools for an agent that takes only a list of what is allowed. Absent means every tool. */
export function subagentTools(subagent: Subagent, spelling: ToolSpelling): { allowed?: string[]; notices: Notice[] } {
  const { agent, tools, mcp, servers = [] } = spelling;
  const { tools: wanted, disallowedTools = [], readonly, source } = subagent;
  const forbidden = [...disallowedTools, ...(readonly ? EDITING_TOOLS : [])];
  if (!wanted && forbidden.length === 0) return { notices: [] };

  const builtIn = Object.values(tools).flat();
  const translate = (written: string): string[] => {
    const name = written.replace(/\(.*/s, "");
    const [, server, tool = "*"] = /^mcp__(.+?)(?:__(.+))?$/.exec(name) ?? [];
    if (server) return mcp ? [mcp(server, tool)] : [];
    return lookUp(tools, name) ?? (builtIn.includes(name) ? [name] : []);
  };
  const denied = forbidden.flatMap(translate);
  // A list cannot say "all of this server but one tool", so such a server goes as a whole.
  const covers = (wide: string, name: string) =>
    wide === name || (wide.endsWith("*") && name.startsWith(wide.slice(0, -1)));
  const all = wanted?.flatMap(translate) ?? [...builtIn, ...servers.flatMap((server) => translate(`mcp__${server}`))];
  const allowed = [...new Set(all)].filter(
    (name) => !denied.some((other) => covers(other, name) || covers(name, other)),
  );

  const notices: Notice[] = [];
  const report = (code: string, message: string) => notices.push({ code, level: "info", ...source, message });
  const missing = wanted?.filter((tool) => translate(tool).length === 0) ?? [];
  if (missing.length > 0) report("unsupported-tool", `${agent} has no ${missing.join(" or ")} tool for a subagent`);
  if ([...(wanted ?? []), ...disallowedTools].some((tool) => tool.includes("("))) {
    report(
      "tool-widened",
      `${agent} allows or denies a subagent's tool as a whole, so what is in brackets is left out`,
    );
  }
  return { allowed, notices };
}
