import { type DataMap, isMap } from "../../data.ts";
import { GUARD_FOLDER } from "../../project/layout.ts";
import type { Origin } from "../contract.ts";
import type { Findings } from "../findings.ts";
import { withNative } from "./markdown-files.ts";

export interface HookFile {
  agent: string;
  path: string;
  /** The source's name for each of the agent's events. */
  events: Record<string, string>;
  /**
   * A handler in the source's keys, without what Bylaw put around its command; or why it must stay as it is.
   * Other keys go under `native`.
   */
  read(handler: DataMap, event: string): DataMap | string;
}

/** From an adapter's `events` and `ownEvents`. */
export function eventsInSource(events: Record<string, string>, ownEvents: string[]): Record<string, string> {
  return Object.fromEntries([
    ...ownEvents.map((event) => [event, event]),
    ...Object.entries(events).map(([common, own]) => [own, common]),
  ]);
}

/** Imports what is under `hooks`: for each event a list of handlers, or of groups of them with a matcher. */
export function importHooks(findings: Findings, file: HookFile): void {
  for (const { name: event, from: list, value } of findings.entries(file.path, "hooks")) {
    if (!Object.hasOwn(file.events, event) || !Array.isArray(value)) {
      findings.leave(list, "Bylaw does not know this event");
      continue;
    }
    for (const { from, value: entry } of findings.entries(file.path, ...list.key)) {
      const { hooks, ...group } = isMap(entry) ? entry : {};
      const handlers = Array.isArray(hooks) ? findings.entries(file.path, ...from.key, "hooks") : [{ from, value: {} }];
      for (const handler of handlers) {
        importHandler(findings, file, event, handler.from, { ...group, ...(isMap(handler.value) && handler.value) });
      }
    }
  }
}

const GUARD = `node ${GUARD_FOLDER}/guard.cjs `;

function importHandler(findings: Findings, file: HookFile, written: string, from: Origin, handler: DataMap): void {
  const { type = "command", ...fields } = handler;
  const hook = type === "command" ? file.read(fields, written) : `only this agent has hooks of the type ${type}`;
  if (typeof hook === "string") {
    findings.leave(from, hook);
    return;
  }
  const [command, event] = [String(hook.command), file.events[written] as string];
  const matcher = hook.matcher === "" || hook.matcher === "*" ? undefined : hook.matcher;
  const guarded = command.startsWith(GUARD) ? readGuardArguments(command) : undefined;
  const keys = withNative(file.agent, { ...hook, matcher, ...guarded }, ["matcher", "command", "timeout"]);
  if (guarded && !guarded.command) findings.add({ kind: "nothing", from, reason: "Bylaw generated it" });
  else findings.add({ kind: "hook", from, event, hook: { ...keys, raw: guarded ? undefined : true } });
}

/** A hook that was written for all agents is an argument of the guard, with `~` before the code of each odd byte. */
function readGuardArguments(line: string): { command?: string; matcher?: string } {
  const decode = (bytes: string) => Buffer.from(bytes.replaceAll("~", ""), "hex").toString();
  const [command, matcher] = [...line.matchAll(/"([^"]*)"/g)].map(([, text]) =>
    text?.replace(/(~[\da-f]{2})+/g, decode),
  );
  return { command, matcher };
}
