import { type Generated, type NormalizedConfig, translateHooks } from "@bylaw/core";
import type { Context } from "./paths.ts";

export const events = {
  sessionStart: "SessionStart",
  sessionEnd: "SessionEnd",
  userPromptSubmit: "UserPromptSubmit",
  preToolUse: "PreToolUse",
  postToolUse: "PostToolUse",
  permissionRequest: "PermissionRequest",
  stop: "Stop",
  subagentStart: "SubagentStart",
  subagentStop: "SubagentStop",
  preCompact: "PreCompact",
};

export const ownEvents = ["Interrupt", "PostCompact"];

/** Where a model has the tool in a namespace, Codex 0.177.3 joins the two names with nothing between. */
const SPAWN = ["spawn_agent", "collaborationspawn_agent"];

export const tools = {
  Bash: ["Bash"],
  Edit: ["apply_patch"],
  Write: ["apply_patch"],
  MultiEdit: ["apply_patch"],
  NotebookEdit: ["apply_patch"],
  Agent: SPAWN,
  Task: SPAWN,
  // Codex reads and searches through the shell.
  Read: [],
  Grep: [],
  Glob: [],
  WebFetch: [],
  WebSearch: [],
};

/** A hook starts in the session's folder, and no variable names the project. Git's root may lie above it. */
export const TO_PROJECT_ROOT = 'until [ -d .bylaw ]; do [ "$PWD" != / ] && cd .. || exit 1; done; ';

/** The same for a script in `.bylaw/`, in words that cmd and PowerShell both take. */
const NODE_FROM_PROJECT_ROOT =
  "node -e \"for(f=process.argv[1];!fs.existsSync(f)&&path.resolve('..')!=path.resolve();)process.chdir('..');require(path.resolve(f))\" ";

/** A hook that runs a command from the project root. */
export function handler(command: string) {
  const commandWindows = command.replace(/^node (?=\.bylaw\/guard\/)/, NODE_FROM_PROJECT_ROOT);
  return { type: "command", command: TO_PROJECT_ROOT + command, commandWindows };
}

export function hooks(config: NormalizedConfig, { paths }: Context): Generated {
  const { hooks, notices } = translateHooks(config.hooks, {
    agent: "Codex",
    events,
    tools,
    // Codex turns each hyphen of a name into an underscore. One in a character class is a range.
    mcp: (server, tool) => `mcp__${server}__${tool}`.replace(/(\[.*?\])|\\?-/g, (_, range) => range ?? "_"),
    otherMatchers: ["sessionStart", "preCompact", "subagentStart", "subagentStop"],
  });
  const entries = hooks.map(({ event, matcher, command, timeout, native }) => {
    const hook = { ...handler(command), timeout, ...native };
    return { key: ["hooks", event], item: { matcher, hooks: [hook] } };
  });
  return { files: [{ kind: "entries", type: "hooks", format: "json", path: paths.hooks, entries }], notices };
}
