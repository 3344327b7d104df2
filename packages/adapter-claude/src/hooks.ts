import {
  type DataMap,
  type Generated,
  type GeneratedFile,
  type NormalizedConfig,
  type StartFolder,
  startFolders,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export const events: Record<string, string> = {
  sessionStart: "SessionStart",
  sessionEnd: "SessionEnd",
  userPromptSubmit: "UserPromptSubmit",
  preToolUse: "PreToolUse",
  postToolUse: "PostToolUse",
  postToolUseFailure: "PostToolUseFailure",
  permissionRequest: "PermissionRequest",
  stop: "Stop",
  subagentStart: "SubagentStart",
  subagentStop: "SubagentStop",
  preCompact: "PreCompact",
  notification: "Notification",
};

export const ownEvents = [
  "ConfigChange",
  "CwdChanged",
  "DirectoryAdded",
  "Elicitation",
  "ElicitationResult",
  "FileChanged",
  "InstructionsLoaded",
  "Interrupt",
  "MessageDisplay",
  "PermissionDenied",
  "PostCompact",
  "PostModelSwitch",
  "PostToolBatch",
  "PreModelSwitch",
  "PreSkillShellCommand",
  "Setup",
  "StopFailure",
  "TaskCompleted",
  "TaskCreated",
  "TeammateIdle",
  "UserPromptExpansion",
  "WorktreeCreate",
  "WorktreeRemove",
];

export function hooks(config: NormalizedConfig, context: Context): Generated {
  const files = startFolders(config).map((folder): GeneratedFile => {
    const entries = config.hooks.map(({ event, matcher, command, timeout, native }) => {
      const hook = { ...handler(command, folder, context), timeout, ...native };
      return {
        key: ["hooks", events[event] ?? event],
        item: { matcher: matcher && withWholeServers(matcher), hooks: [hook] },
      };
    });
    return { kind: "entries", type: "hooks", format: "json", path: folder.prefix + context.paths.hooks, entries };
  });
  return { files };
}

/** A hook that runs a command from the project root, and only when Claude Code is the caller. */
export function handler(command: string, { toRoot }: StartFolder, { guests }: Context) {
  // Other clients run this file's hooks as well as their own. Some take an empty reply for a refusal.
  const callers = guests.hooks.flatMap(({ callerVariable }) => (callerVariable ? `$${callerVariable}` : []));
  const standDown = callers.length > 0 ? `[ -z "${callers.join("")}" ] || { echo '{}'; exit 0; }; ` : "";
  const hidden: DataMap = Object.assign({}, ...guests.hooks.map(({ hiddenBy }) => hiddenBy));
  // A hook starts wherever the agent's last `cd` left it, and the variable names the folder that the agent started in.
  const toProjectRoot = toRoot
    ? `cd "$CLAUDE_PROJECT_DIR/${toRoot}" || exit 1; export CLAUDE_PROJECT_DIR="$PWD"; `
    : 'cd "$CLAUDE_PROJECT_DIR" || exit 1; ';
  return { type: "command", command: standDown + toProjectRoot + command, ...hidden };
}

/** `mcp__db` means every tool of that server in a permission, but in a list of names it would match none. */
function withWholeServers(matcher: string): string {
  if (!/^[\w|-]+$/.test(matcher)) return matcher;
  const names = matcher.split("|").map((name) => (/^mcp__(?!.*__)./.test(name) ? `${name}__.*` : name));
  return names.join("|") === matcher ? matcher : `^(${names.join("|")})$`;
}
