import type { DataMap } from "./data.ts";
import type { Position } from "./notice.ts";

export const SOURCE_TYPES = ["rules", "skills", "agents", "commands", "mcp", "hooks", "policy"] as const;
export type SourceType = (typeof SOURCE_TYPES)[number];

export const HOOK_EVENTS = [
  "sessionStart",
  "sessionEnd",
  "userPromptSubmit",
  "preToolUse",
  "postToolUse",
  "postToolUseFailure",
  "permissionRequest",
  "stop",
  "subagentStart",
  "subagentStop",
  "preCompact",
  "notification",
  "errorOccurred",
] as const;
export type HookEvent = (typeof HOOK_EVENTS)[number];

/** The source as one target gets it: layers merged, values chosen, templates expanded, lists in a stable order. */
export interface NormalizedConfig {
  rules: Rule[];
  skills: Skill[];
  agents: Subagent[];
  commands: Command[];
  mcpServers: McpServer[];
  /** Values that the agent asks its user for, which servers refer to as `${input:ID}`. */
  mcpInputs: McpInput[];
  hooks: Hook[];
  /** Passed into the agent's settings file. */
  native: DataMap;
}

export interface Definition {
  source: Position;
  /** Keys that only this agent has. */
  native: DataMap;
}

export interface Artifact extends Definition {
  /** Safe as a file name. A rule's or a command's may hold `/`. */
  name: string;
  description?: string;
  /** LF line ends, with no blank line at either end and no final newline. */
  body: string;
}

export interface Rule extends Artifact {
  /** What brings the rule in: nothing, a matching file, the model's choice, or the user naming it. */
  activation: "always" | "globs" | "description" | "manual";
  /** Relative to the project root, with braces expanded. `*.ts` matches in the root only; `!` excludes. */
  globs: string[];
  priority: "high" | "medium" | "low";
}

export interface Skill extends Artifact {
  description: string;
  /** The header keys other than `name` and `description`, as the author wrote them. */
  header: DataMap;
  /** Everything in the folder but SKILL.md. */
  files: SkillFile[];
}

export interface SkillFile {
  /** Relative to the skill's folder. */
  path: string;
  bytes: Uint8Array;
  executable: boolean;
}

export interface Subagent extends Artifact {
  description: string;
  /** What the agent calls it: the header's `name`, or else the file's. */
  title: string;
  /** Claude Code's tool names. Absent means every tool. */
  tools?: string[];
  disallowedTools?: string[];
  model?: string;
  effort?: string;
  readonly?: boolean;
  skills?: string[];
  mcpServers?: string[];
}

export interface Command extends Artifact {
  argumentHint?: string;
}

/** Any text in a server may hold `${NAME}`, `${NAME:-default}` or `${input:ID}`. */
export type McpServer = LocalMcpServer | RemoteMcpServer;

export interface LocalMcpServer extends Definition {
  name: string;
  transport: "stdio";
  command: string;
  args: string[];
  env: Record<string, string>;
  cwd?: string;
}

export interface RemoteMcpServer extends Definition {
  name: string;
  transport: "http" | "sse";
  url: string;
  headers: Record<string, string>;
}

export interface McpInput extends DataMap {
  id: string;
}

export interface Hook extends Definition {
  /** One of `HookEvent`, or an event of the agent's own. */
  event: string;
  /** In Claude Code's spelling: tool names joined by `|`, or a regular expression. */
  matcher?: string;
  /** A shell command, to be run from the project root. */
  command: string;
  /** In seconds. */
  timeout?: number;
}
