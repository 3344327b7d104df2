import { type Generated, type GeneratedFile, type NormalizedConfig, type Notice, translateHooks } from "@bylaw/core";
import { dialect } from "./dialect.ts";
import { hookScript, type Step, WINDOWS_SCRIPT } from "./hook-script.ts";
import type { Context } from "./paths.ts";

export const events = {
  sessionStart: "TaskStart",
  userPromptSubmit: "UserPromptSubmit",
  preToolUse: "PreToolUse",
  postToolUse: "PostToolUse",
  stop: "TaskComplete",
  errorOccurred: "TaskError",
};

/** Cline 3.0.76 fires `SessionShutdown` only when a run is cut short, so it is no `sessionEnd`. */
export const ownEvents = ["SessionShutdown", "TaskCancel", "TaskResume"];

const EDITORS = ["editor", "apply_patch"];

export const tools = {
  Bash: ["run_commands"],
  Read: ["read_files"],
  Edit: EDITORS,
  Write: EDITORS,
  MultiEdit: EDITORS,
  NotebookEdit: EDITORS,
  Grep: ["search_codebase"],
  WebFetch: ["fetch_web_content"],
  Skill: ["skills"],
  Glob: [],
  WebSearch: [],
};

const DELEGATION = ["subagent_.*", "spawn_agent"];

/** The CLI starts these and reads no answer. */
const UNHEARD = ["sessionStart", "userPromptSubmit", "stop"];

/** Cline has no hook settings: it runs one file for each event. So that file runs the event's hooks, and the guard. */
export function hooks(config: NormalizedConfig, { paths, guard }: Context): Generated {
  const { hooks, notices } = translateHooks(config.hooks, {
    agent: "Cline",
    events,
    tools: { ...tools, Agent: DELEGATION, Task: DELEGATION },
    mcp: (server, tool) => `${server}__${tool}`,
    otherMatchers: [],
  });
  const guarding: Step[] = guard
    ? [{ command: guard, matcher: Object.keys(dialect.tools).join("|"), isGuard: true }]
    : [];
  const files = [...Object.values(events), ...ownEvents].flatMap((event): GeneratedFile[] => {
    const own = hooks
      .filter((hook) => hook.event === event)
      .map(({ command, matcher, timeout }) => ({ command, matcher, timeout }));
    const steps = event === events.preToolUse ? [...own, ...guarding] : own;
    if (steps.length === 0) return [];
    const file = { kind: "file", type: own.length > 0 ? "hooks" : "policy" } as const;
    return [
      { ...file, path: `${paths.hooks}/${event}`, content: hookScript(steps), executable: true },
      { ...file, path: `${paths.hooks}/${event}.ps1`, content: WINDOWS_SCRIPT },
    ];
  });
  return { files, notices: [...notices, ...limitsOf(config)] };
}

function limitsOf({ hooks }: NormalizedConfig): Notice[] {
  return hooks.flatMap(({ event, native, source }) =>
    [
      UNHEARD.includes(event) && {
        code: "answer-ignored",
        message: `Cline's CLI runs a ${event} hook, but ignores its answer`,
      },
      Object.keys(native).length > 0 && {
        code: "unsupported-key",
        message: 'Cline has no hook settings, so "native" is left out',
      },
    ].flatMap((limit) => (limit ? { ...limit, level: "info" as const, ...source } : [])),
  );
}
