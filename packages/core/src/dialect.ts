import type { HookEvent } from "./config.ts";
import type { DataMap } from "./data.ts";

/** How an agent speaks to its hooks, said against Claude Code's way. The guard translates by this data alone. */
export interface Dialect {
  /** Is this Claude Code's way itself? Then hooks need no translation. */
  isSource?: boolean;
  /** The agent's name for a field of the payload, where it differs. The first that is there counts; dots go deeper. */
  fields?: Record<string, string[]>;
  /** By the payload's tool name, or by its event name where it has no tool. Other tools pass through. */
  tools: Record<string, ToolShape>;
  /** The ways the agent spells an MCP tool, with `{server}` and `{tool}`, and the JSON file that lists its servers. */
  mcp?: { toolNames: string[]; file?: string };
  replies: Partial<Record<HookEvent, Replies>>;
  /** Does the agent's own rule ask the user about a line of plain words? Then the guard leaves that line to it. */
  asksAboutPlainLines?: boolean;
}

export interface ToolShape {
  /** Claude Code's tool, or `patch` for one that takes a patch and so stands for an Edit or a Write of each file. */
  is: string;
  /** Other tools of Claude Code that it stands for in a matcher. */
  alsoMatches?: string[];
  /** The agent's name for a key of the input, where it differs. A patch is `patch` or the whole input, a diff `diff`. */
  input?: Record<string, string[]>;
  /** For `Edit`: the change is to delete the file. */
  deletes?: boolean;
  /** For `Bash`: the language of the line. `system` is PowerShell on Windows. Absent means a POSIX shell. */
  shell?: "powershell" | "system";
}

/**
 * What to print for each thing that a hook can say. Those that apply are merged, and the values `{reason}`,
 * `{context}` and `{input}` are filled in. Leave out what the agent ignores.
 */
export interface Replies {
  /** Refuses a call or a prompt, or at a stop asks for another turn. */
  block?: DataMap;
  ask?: DataMap;
  allow?: DataMap;
  context?: DataMap;
  /** Runs the tool with another input. */
  rewrite?: DataMap;
}
