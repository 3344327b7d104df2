import type { Dialect } from "@bylaw/core";

const block = { decision: "deny", reason: "{reason}" };
const context = { hookSpecificOutput: { additionalContext: "{context}" } };

export const dialect: Dialect = {
  fields: { tool_response: ["tool_response.llmContent"] },
  tools: {
    run_shell_command: { is: "Bash", shell: "system", input: { cwd: ["dir_path"] } },
    read_file: { is: "Read" },
    read_many_files: { is: "Read", batch: { keys: ["include"], as: "file_path" } },
    grep_search: { is: "Grep", input: { path: ["dir_path"], glob: ["include_pattern"] } },
    replace: { is: "Edit" },
    write_file: { is: "Write" },
    glob: { is: "Glob", input: { path: ["dir_path"] } },
    web_fetch: { is: "WebFetch" },
    google_web_search: { is: "WebSearch" },
    invoke_agent: { is: "Agent", input: { subagent_type: ["agent_name"] } },
  },
  mcp: { toolNames: ["mcp_{server}_{tool}"], file: ".gemini/settings.json" },
  replies: {
    sessionStart: { context },
    userPromptSubmit: { block, context },
    preToolUse: {
      block,
      ask: { decision: "ask", systemMessage: "{reason}" },
      rewrite: { hookSpecificOutput: { tool_input: "{input}" } },
    },
    // A denial here would take the place of the tool's result, so the reason is added as context.
    postToolUse: { context },
    stop: { block },
  },
  // Without one, 0.72.0 exits with 0 at the question, and its work is left half done.
  asksOnlyAtTerminal: true,
};
