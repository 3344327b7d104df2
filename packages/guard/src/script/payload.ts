import { resolve } from "node:path";
import type { Dialect, ToolShape } from "@bylaw/core";
import { type Fields, fieldsOf, parseFields, textOf, withNames } from "./json.ts";
import { readDiff, readPatch } from "./patch.ts";
import { homedir } from "./system.ts";

/** What an agent sent, in Claude Code's names. */
export interface Payload {
  fields: Fields;
  cwd: string;
  /** The agent's own name for the tool. */
  tool?: string;
  shape?: ToolShape;
  /** One for most tools, one for each file of a patch, and none for an event with no tool. */
  calls: Call[];
}

export interface Call {
  tool: string;
  input: Fields;
  deletes?: boolean;
}

export function readPayload(sent: Fields, dialect: Dialect, root: string): Payload {
  const fields = withNames(sent, dialect.fields);
  const named = textOf(fields.tool_name);
  const key = named ?? textOf(fields.hook_event_name) ?? "";
  const listed = Object.hasOwn(dialect.tools, key) ? dialect.tools[key] : undefined;
  const tool = listed ? key : named;

  // Some agents send the input as JSON text, a patch as plain text, or the input's keys among the payload's own.
  const given = fields.tool_input ?? (named ? {} : fields);
  const own = typeof given === "string" ? (parseFields(given) ?? { patch: given }) : fieldsOf(given);
  // One agent calls a patch an edit.
  const shape = listed?.is === "Edit" && typeof own.patch === "string" ? { is: "patch" } : listed;
  const input = withNames(own, shape?.input);
  const cwd = resolve(root, textOf(fields.cwd) ?? "", textOf(input.cwd) ?? "");

  const calls = tool ? callsOf(tool, shape, input) : [];
  return { fields, cwd, tool, shape, calls: calls.map((call) => withAbsolutePath(call, cwd)) };
}

function callsOf(tool: string, shape: ToolShape | undefined, input: Fields): Call[] {
  if (shape?.is === "patch") return readPatch(textOf(input.patch) ?? "");
  const diff = shape?.is === "Edit" && textOf(input.diff);
  if (diff) return [readDiff(diff, textOf(input.file_path) ?? "")];
  return [{ tool: shape?.is ?? tool, input, deletes: shape?.deletes }];
}

export function withAbsolutePath({ input, ...call }: Call, cwd: string): Call {
  const path = textOf(input.file_path)?.replace(/^~(?=[\\/])/, homedir);
  return { ...call, input: path ? { ...input, file_path: resolve(cwd, path) } : input };
}

/** An input in Claude Code's names, back in those that the agent used in this payload. */
export function inOwnNames(input: Fields, { fields, shape }: Payload): Fields {
  const sent = fieldsOf(fields.tool_input);
  const names = shape?.input ?? {};
  const renamed = Object.entries(names).flatMap(([name, others]) => {
    const own = [name, ...others].find((key) => key in sent) ?? others[0];
    return own && name in input ? [[own, input[name]]] : [];
  });
  return Object.fromEntries([...Object.entries(input).filter(([key]) => !Object.hasOwn(names, key)), ...renamed]);
}
