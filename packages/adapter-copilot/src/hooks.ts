import { type Generated, markFor, type NormalizedConfig } from "@bylaw/core";
import { inCopilotNames } from "./matchers.ts";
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

export const base = { version: 1, description: markFor(".bylaw/") };

export function hooks(config: NormalizedConfig, { paths }: Context): Generated {
  const translated = config.hooks.map((hook) => inCopilotNames(hook, events));
  const entries = translated
    .flatMap(({ hooks }) => hooks)
    .map(({ event, matcher, command, timeout, native: { event: spelling, ...native } }) => ({
      // A script that was written for another spelling's payload keeps that spelling.
      key: ["hooks", typeof spelling === "string" ? spelling : event],
      item: { type: "command", matcher, command, timeoutSec: timeout, ...native },
    }));
  return {
    files: [{ kind: "entries", type: "hooks", format: "json", path: paths.hooks, entries, base }],
    notices: translated.flatMap(({ notices }) => notices),
  };
}
