import type { Dialect, ToolShape } from "@bylaw/core";

const file_path = ["path", "filePath"];
const write: ToolShape = { is: "Write", input: { file_path, content: ["new_text"] } };

/** Exit code 2 does nothing. This is the only way to refuse a call, and it ends the run. */
const block = { cancel: true, errorMessage: "{reason}" };
const context = { contextModification: "{context}" };

/** The extension sends only `preToolUse` and `postToolUse`, in which every value is text. */
export const dialect: Dialect = {
  fields: {
    session_id: ["taskId"],
    prompt: ["userPromptSubmit.prompt"],
    tool_name: ["preToolUse.toolName", "postToolUse.toolName"],
    tool_input: ["tool_call.input", "tool_result.input", "preToolUse.parameters", "postToolUse.parameters"],
    tool_response: ["postToolUse.result"],
  },
  tools: {
    run_commands: { is: "Bash", shell: "system", batch: { keys: ["commands", "cmd"], as: "command" } },
    read_files: { is: "Read", input: { file_path }, batch: { keys: ["files", "file_paths", "paths"], as: "path" } },
    search_codebase: { is: "Grep", batch: { keys: ["queries"], as: "pattern" } },
    fetch_web_content: { is: "WebFetch", batch: { keys: ["requests"], as: "url" } },
    editor: {
      is: "Edit",
      input: { file_path, old_string: ["old_text"], new_string: ["new_text"] },
      without: { keys: ["old_text", "insert_line"], shape: write },
    },
    apply_patch: { is: "patch", input: { patch: ["input"] } },
    // The extension's names before it shared the CLI's core.
    execute_command: { is: "Bash", shell: "system" },
    read_file: { is: "Read", input: { file_path } },
    write_to_file: write,
    replace_in_file: { is: "Edit", input: { file_path } },
  },
  mcp: { toolNames: ["{server}__{tool}"] },
  replies: {
    sessionStart: { context },
    userPromptSubmit: { block, context },
    preToolUse: { block, context, rewrite: { overrideInput: "{input}" } },
    postToolUse: { context },
  },
};
