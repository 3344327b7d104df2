import type { Dialect, ToolShape } from "@bylaw/core";

/** The CLI keeps its own names for arguments, even where it sends Claude Code's name for the tool. */
const file_path = ["path", "filePath"];
const shell: ToolShape = { is: "Bash", shell: "system" };
const read: ToolShape = { is: "Read", input: { file_path } };
const write: ToolShape = { is: "Write", input: { file_path, content: ["file_text"] } };
const edit: ToolShape = {
  is: "Edit",
  input: { file_path, old_string: ["old_str", "oldString"], new_string: ["new_str", "newString"] },
};
const search: ToolShape = { is: "Grep", input: { path: ["paths"] } };
const delegate: ToolShape = { is: "Agent", input: { subagent_type: ["agent_type"] } };

/** The CLI heeds the flat keys, and VS Code the nested ones. */
const decide = (permissionDecision: string) => {
  const fields = { permissionDecision, permissionDecisionReason: "{reason}" };
  return { ...fields, hookSpecificOutput: { hookEventName: "PreToolUse", ...fields } };
};
const context = (hookEventName: string) => ({
  additionalContext: "{context}",
  hookSpecificOutput: { hookEventName, additionalContext: "{context}" },
});
const block = { decision: "block", reason: "{reason}" };

export const dialect: Dialect = {
  fields: {
    session_id: ["sessionId"],
    tool_name: ["toolName"],
    tool_input: ["toolArgs", "toolInput"],
    tool_response: ["tool_result.text_result_for_llm", "toolResult.textResultForLlm"],
  },
  tools: {
    ...{ Bash: shell, bash: { is: "Bash" }, powershell: { is: "Bash", shell: "powershell" } },
    ...{ Read: read, view: read, Write: write, create: write, Edit: edit, edit },
    ...{ Grep: search, grep: search, rg: search, glob: { is: "Glob" } },
    ...{ Agent: delegate, task: delegate, web_fetch: { is: "WebFetch" }, web_search: { is: "WebSearch" } },
    apply_patch: { is: "patch", input: { patch: ["input"] } },
    // VS Code's own engine.
    ...{ run_in_terminal: shell, read_file: read, create_file: write },
    ...{ replace_string_in_file: edit, insert_edit_into_file: edit },
  },
  // A request for permission has the slash.
  mcp: { toolNames: ["{server}-{tool}", "{server}/{tool}"], file: ".mcp.json" },
  replies: {
    sessionStart: { context: context("SessionStart") },
    subagentStart: { context: context("SubagentStart") },
    userPromptSubmit: { block, context: context("UserPromptSubmit") },
    preToolUse: {
      block: decide("deny"),
      ask: decide("ask"),
      allow: decide("allow"),
      rewrite: { modifiedArgs: "{input}" },
      context: context("PreToolUse"),
    },
    permissionRequest: { block: { behavior: "deny", message: "{reason}" }, allow: { behavior: "allow" }, ask: {} },
    postToolUse: { context: context("PostToolUse") },
    postToolUseFailure: { context: context("PostToolUseFailure") },
    stop: { block },
    subagentStop: { block },
  },
};
