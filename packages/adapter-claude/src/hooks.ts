import type { Generated, NormalizedConfig } from "@bylaw/core";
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

export function hooks(config: NormalizedConfig, { paths, guests }: Context): Generated {
  // Other clients run this file's hooks as well as their own. Some take an empty reply for a refusal.
  const callers = guests.hooks.flatMap(({ callerVariable }) => (callerVariable ? `$${callerVariable}` : []));
  const standDown = callers.length > 0 ? `[ -z "${callers.join("")}" ] || { echo '{}'; exit 0; }; ` : "";
  const hidden = Object.assign({}, ...guests.hooks.map(({ hiddenBy }) => hiddenBy));

  const entries = config.hooks.map(({ event, matcher, command, timeout, native }) => {
    // A hook starts wherever the agent's last `cd` left it.
    const line = `${standDown}cd "$CLAUDE_PROJECT_DIR" || exit 1; ${command}`;
    const hook = { type: "command", command: line, timeout, ...hidden, ...native };
    return {
      key: ["hooks", events[event] ?? event],
      item: { matcher: matcher && withWholeServers(matcher), hooks: [hook] },
    };
  });
  return { files: [{ kind: "entries", type: "hooks", format: "json", path: paths.hooks, entries }] };
}

/** `mcp__db` means every tool of that server in a permission, but in a list of names it would match none. */
function withWholeServers(matcher: string): string {
  if (!/^[\w|-]+$/.test(matcher)) return matcher;
  const names = matcher.split("|").map((name) => (/^mcp__(?!.*__)./.test(name) ? `${name}__.*` : name));
  return names.join("|") === matcher ? matcher : `^(${names.join("|")})$`;
}
