import type { Dialect } from "@bylaw/core";

const file = { file_path: ["path", "target_file"] };
const context = { additional_context: "{context}" };
const followUp = { followup_message: "{reason}" };

/** Only `deny` is dependable: `ask` is not enforced everywhere, and `allow` does not skip approval. */
export const dialect: Dialect = {
  fields: { session_id: ["conversation_id"], tool_response: ["tool_output"], stop_hook_active: ["loop_count"] },
  tools: {
    Shell: { is: "Bash", shell: "system", input: { cwd: ["working_directory"] } },
    beforeShellExecution: { is: "Bash", shell: "system" },
    Read: { is: "Read", input: file },
    beforeReadFile: { is: "Read" },
    Grep: { is: "Grep", input: { path: ["file_path"] } },
    // One tool both edits and creates.
    Write: { is: "Write", alsoMatches: ["Edit"], input: { ...file, content: ["contents"] } },
    Delete: { is: "Edit", deletes: true, input: file },
    Task: { is: "Agent" },
  },
  mcp: { toolNames: ["MCP:{tool}"], file: ".cursor/mcp.json" },
  replies: {
    sessionStart: { context },
    userPromptSubmit: { block: { continue: false, user_message: "{reason}" } },
    preToolUse: {
      block: { permission: "deny", user_message: "{reason}", agent_message: "{reason}" },
      rewrite: { updated_input: "{input}" },
    },
    postToolUse: { context },
    stop: { block: followUp },
    subagentStop: { block: followUp },
  },
};
