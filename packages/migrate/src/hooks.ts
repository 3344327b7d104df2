import type { DataMap } from "@bylaw/core";
import type { Origin } from "@bylaw/core/import";
import type { Migration } from "./migration.ts";
import { compact, type Target } from "./targets.ts";
import { omit, pick, textOf, textsOf } from "./values.ts";

const EVENTS = new Map([
  ...[
    ...["sessionStart", "sessionEnd", "userPromptSubmit", "preToolUse", "postToolUse", "postToolUseFailure"],
    ...["permissionRequest", "stop", "subagentStart", "subagentStop", "preCompact", "notification", "errorOccurred"],
  ].map((event) => [event, event] as const),
  ["beforeSubmitPrompt", "userPromptSubmit"],
  ["afterError", "errorOccurred"],
]);

const KEYS = ["type", "command", "args", "matcher", "timeout", "name", "description", "enabled"];

/** Where a hook's scripts go. In `hooks/`, a JSON or YAML file among them would be read as a list of hooks. */
const SCRIPTS = "scripts";

export interface WrittenHook {
  from: Origin;
  event: string;
  audience: Target[];
  /** The hook as the tool gives it to one agent. */
  valuesFor(target: Target): DataMap;
}

/**
 * Imports the hooks that every agent can have, and the scripts in `folder` that go with them. Any other hook is not
 * counted among the tool's outputs, so each agent's own importer takes it from that agent's file.
 */
export function addHooks(migration: Migration, hooks: WrittenHook[], folder: string, isScript = (_: string) => true) {
  const scripts = migration.project.listFiles(folder).filter(isScript);
  let usesScripts = false;
  for (const { from, event: written, audience: all, valuesFor } of hooks) {
    const event = EVENTS.get(written);
    const obstacle = event ? all.map(valuesFor).map(obstacleIn).find(Boolean) : `only some agents have ${written}`;
    if (!event || obstacle) {
      migration.leave(from, `${obstacle}, so it comes from the agents' own files if they have it`);
      continue;
    }
    const audience = all.filter((target) => textOf(valuesFor(target).command) && valuesFor(target).enabled !== false);
    migration.addHook(from, event, audience, (target) => {
      const hook = valuesFor(target);
      const line = [hook.command, ...textsOf(hook.args).map(quote)].join(" ");
      migration.hookCommands.push(String(hook.command), line);
      usesScripts ||= line.includes(`${folder}/`);
      const command = scripts.length > 0 ? line.replaceAll(`${folder}/`, `.bylaw/${SCRIPTS}/`) : line;
      const timeout = typeof hook.timeout === "number" && hook.timeout > 0 ? Math.ceil(hook.timeout) : undefined;
      return compact({ ...pick(hook, ["matcher"]), command, timeout, description: hook.description ?? hook.name });
    });
  }

  for (const path of usesScripts ? scripts : []) {
    const file = migration.project.read(path);
    if (file) migration.add({ kind: "file", from: { path }, path: SCRIPTS + path.slice(folder.length), ...file });
  }
}

function obstacleIn(hook: DataMap): string | undefined {
  if ((hook.type ?? "command") !== "command") return "only some agents have this type of hook";
  const [other] = Object.keys(omit(hook, KEYS));
  return other && `only some agents have "${other}"`;
}

const quote = (word: string) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
