import { type Generated, markFor, type NormalizedConfig, translateHooks } from "@bylaw/core";
import type { Context } from "./paths.ts";

/** An event's spelling picks its payload. With a capital it is nearly Claude Code's, so one script serves both. */
export const events = {
  sessionStart: "SessionStart",
  sessionEnd: "SessionEnd",
  userPromptSubmit: "UserPromptSubmit",
  preToolUse: "PreToolUse",
  postToolUse: "PostToolUse",
  postToolUseFailure: "PostToolUseFailure",
  permissionRequest: "permissionRequest",
  stop: "Stop",
  subagentStart: "SubagentStart",
  subagentStop: "SubagentStop",
  preCompact: "PreCompact",
  notification: "notification",
  errorOccurred: "ErrorOccurred",
};

export const ownEvents = ["agentStop", "userPromptSubmitted", "userPromptTransformed"];

/** The native names match under both spellings of an event. GPT models get `apply_patch` and `rg`. */
const tools = {
  Bash: ["bash", "powershell"],
  Read: ["view"],
  Edit: ["edit", "apply_patch"],
  MultiEdit: ["edit", "apply_patch"],
  NotebookEdit: ["edit", "apply_patch"],
  Write: ["create", "apply_patch"],
  Grep: ["grep", "rg"],
  Glob: ["glob"],
  Agent: ["task"],
  Task: ["task"],
  WebFetch: ["web_fetch"],
  WebSearch: ["web_search"],
};

export function hooks(config: NormalizedConfig, { paths }: Context): Generated {
  const { hooks, notices } = translateHooks(config.hooks, {
    agent: "Copilot",
    events,
    tools,
    mcp: (server, tool) => `${server}-${tool}`,
    otherMatchers: [],
  });
  const entries = hooks.map(({ event, matcher, command, timeout, native }) => ({
    key: ["hooks", event],
    item: { type: "command", matcher, command, timeoutSec: timeout, ...native },
  }));
  const base = { version: 1, description: markFor(".bylaw/hooks.yaml") };
  return { files: [{ kind: "entries", type: "hooks", format: "json", path: paths.hooks, entries, base }], notices };
}
