import type { DataMap, Dialect } from "@bylaw/core";

const specific = (hookEventName: string, fields: DataMap) => ({ hookSpecificOutput: { hookEventName, ...fields } });
const context = (event: string) => specific(event, { additionalContext: "{context}" });
const block = { decision: "block", reason: "{reason}" };

/** Codex 0.177.3 ignores a whole reply for one key that it does not expect, and runs a call that a hook would ask about. */
export const dialect: Dialect = {
  tools: {
    Bash: { is: "Bash", shell: "system" },
    apply_patch: { is: "patch", input: { patch: ["command"] } },
    view_image: { is: "Read", input: { file_path: ["path"] } },
    spawn_agent: { is: "Agent", input: { prompt: ["message"], subagent_type: ["agent_type"] } },
    collaborationspawn_agent: { is: "Agent", input: { prompt: ["message"], subagent_type: ["agent_type"] } },
  },
  replies: {
    sessionStart: { context: context("SessionStart") },
    subagentStart: { context: context("SubagentStart") },
    userPromptSubmit: { block, context: context("UserPromptSubmit") },
    preToolUse: {
      block: specific("PreToolUse", { permissionDecision: "deny", permissionDecisionReason: "{reason}" }),
      rewrite: specific("PreToolUse", { permissionDecision: "allow", updatedInput: "{input}" }),
      context: context("PreToolUse"),
    },
    permissionRequest: {
      block: specific("PermissionRequest", { decision: { behavior: "deny", message: "{reason}" } }),
      allow: specific("PermissionRequest", { decision: { behavior: "allow" } }),
      ask: {},
    },
    // A block here would take the place of the tool's result, so its reason goes along as context.
    postToolUse: { context: context("PostToolUse") },
    stop: { block },
    subagentStop: { block },
  },
  asksAboutPlainLines: true,
};
