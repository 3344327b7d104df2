import { type Entry, type Generated, type Hook, type NormalizedConfig, translateHooks } from "@bylaw/core";
import type { Context } from "./paths.ts";

export const events = {
  sessionStart: "SessionStart",
  sessionEnd: "SessionEnd",
  userPromptSubmit: "UserPromptSubmit",
  preToolUse: "PreToolUse",
  postToolUse: "PostToolUse",
  permissionRequest: "PermissionRequest",
  stop: "Stop",
};

export const ownEvents = ["PostCompaction"];

const EDITORS = ["edit", "apply_patch"];

export const tools = {
  Bash: ["exec"],
  Read: ["read"],
  Edit: EDITORS,
  MultiEdit: EDITORS,
  NotebookEdit: EDITORS,
  Write: ["write", "apply_patch"],
  Grep: ["grep"],
  Glob: ["glob"],
  WebFetch: ["webfetch"],
};

export const mcpTool = (server: string, tool: string) => `mcp__${server}__${tool}`;

export function hooks(config: NormalizedConfig, { paths }: Context): Generated {
  const spelling = { agent: "Windsurf", events, tools, mcp: mcpTool, otherMatchers: [] };
  const { hooks, notices } = translateHooks(config.hooks, spelling);
  const entries = hooks.map(hookEntry);
  return { files: [{ kind: "entries", type: "hooks", format: "json", path: paths.hooks, entries }], notices };
}

/** The folder in which a hook starts is not documented. */
export const TO_PROJECT_ROOT = 'cd "${DEVIN_PROJECT_DIR:-.}"; ';

/** Claude Code's nesting, without the outer `hooks`. A matcher is a regular expression. */
export function hookEntry({ event, matcher, command, timeout, native }: Omit<Hook, "source">): Entry {
  const hook = { type: "command", command: TO_PROJECT_ROOT + command, timeout, ...native };
  const isList = matcher && /^[\w|-]+$/.test(matcher.replace(/__\.\*/g, ""));
  return { key: [event], item: { matcher: isList ? `^(${matcher})$` : matcher, hooks: [hook] } };
}
