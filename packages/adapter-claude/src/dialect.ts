import type { Dialect } from "@bylaw/core";

const decide = (permissionDecision: string) => ({
  hookSpecificOutput: { hookEventName: "PreToolUse", permissionDecision, permissionDecisionReason: "{reason}" },
});

export const dialect: Dialect = {
  isSource: true,
  tools: {
    Bash: { is: "Bash" },
    Monitor: { is: "Bash" },
    PowerShell: { is: "Bash", shell: "powershell" },
    Read: { is: "Read" },
    Grep: { is: "Grep" },
    Edit: { is: "Edit" },
    MultiEdit: { is: "Edit" },
    NotebookEdit: { is: "Edit", input: { file_path: ["notebook_path"] } },
    Write: { is: "Write" },
  },
  replies: { preToolUse: { block: decide("deny"), ask: decide("ask") } },
};
