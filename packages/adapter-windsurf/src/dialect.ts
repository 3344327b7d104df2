import type { Dialect } from "@bylaw/core";

/** The file tools' inputs are not documented, so both usual names count. */
const file = { file_path: ["path"] };
const block = { decision: "block", reason: "{reason}" };
const context = (hookEventName: string) => ({ hookSpecificOutput: { hookEventName, additionalContext: "{context}" } });

export const dialect: Dialect = {
  tools: {
    exec: { is: "Bash", shell: "system", input: { cwd: ["workdir"] } },
    read: { is: "Read", input: file },
    write: { is: "Write", input: file },
    edit: { is: "Edit", input: file },
    apply_patch: { is: "patch", input: { patch: ["input"] } },
    grep: { is: "Grep" },
    glob: { is: "Glob" },
    webfetch: { is: "WebFetch" },
  },
  replies: {
    sessionStart: { context: context("SessionStart") },
    userPromptSubmit: { block, context: context("UserPromptSubmit") },
    preToolUse: { block },
    permissionRequest: { block, ask: {} },
    postToolUse: { context: context("PostToolUse") },
    stop: { block },
  },
  asksAboutPlainLines: true,
};
