import type { Isolated } from "./isolation.ts";

/** One thing that the model does. Paths are from the project root. */
export type Step =
  | { shell: string }
  | { read: string }
  /** A call in the client's own terms. */
  | { call: ToolCall }
  | { create: string; text: string }
  /** Replaces one whole line. Claude Code wants the file read first. */
  | { edit: string; from: string; to: string }
  | { server: string; tool: string }
  /** Hands a task to this subagent. */
  | { delegate: string };

/** The text of that task, by which the mock knows a subagent's request. */
export const DELEGATED_TASK = "Do the delegated task.";

export interface ToolCall {
  name: string;
  namespace?: string;
  /** Text for a free-form tool, and otherwise the arguments. */
  input: string | object;
}

// biome-ignore lint/suspicious/noExplicitAny: each vendor's request has its own large shape
export type ModelRequest = Record<string, any>;

export interface Session extends Isolated {
  root: string;
  home: string;
  /** The `node_modules` that holds the clients. */
  modules: string;
  prompt: string;
  steps: Step[];
  model?: string;
  setup?: string[][];
}

/** How to start one real client, and how to play its model. */
export interface Client {
  /** Fills the home of a user who trusts the project and has accepted its hooks and servers. */
  prepare(session: Session): Promise<{ command: string[]; env: Record<string, string> }>;
  /** The path of the model's API. */
  endpoint: string;
  /** The tool calls that make a step, one for each turn. The first one's output is the step's. */
  callsFor(step: Exclude<Step, { call: ToolCall }>, session: Session): ToolCall[];
  /** The body of a streamed reply: the call, or else "ok". */
  reply(request: ModelRequest, call?: ToolCall & { id: string }): string;
  toolsIn(request: ModelRequest): string[];
  outputOf(request: ModelRequest, callId: string): string | undefined;
}

export function eventStream(events: { type: string; [key: string]: unknown }[]): string {
  return events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`).join("");
}

/** The text of a tool's result, which is a string or a list of parts. */
export function plainText(content: string | { text?: string }[] | undefined): string | undefined {
  return Array.isArray(content) ? content.map(({ text }) => text).join("\n") : content;
}
