import { expect, test } from "vitest";
import { decisionOf, guarded, patch, reasonOf } from "./guarded.ts";

// Logs its payload and its arguments, and answers with what answer.json holds.
const SCRIPT = `const fs = require("node:fs");
fs.appendFileSync("calls", JSON.stringify({ ...JSON.parse(fs.readFileSync(0)), args: process.argv.slice(2) }) + "\\n");
process.stdout.write(fs.readFileSync("answer.json"));`;

function withHook(event, hook, answer) {
  const hooks = JSON.stringify({ hooks: { [event]: [{ command: "node hook.cjs", ...hook }] } });
  const project = guarded({ ".bylaw/hooks.yaml": hooks, "hook.cjs": SCRIPT, "answer.json": JSON.stringify(answer) });
  const calls = () =>
    project
      .read("calls")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  return { ...project, calls, inCursor: project.json(".cursor/hooks.json").hooks[event][0].command };
}

const DENY = { hookSpecificOutput: { permissionDecision: "deny", permissionDecisionReason: "Not that file" } };

test("Cursor's payload becomes Claude Code's, and the answer becomes Cursor's", () => {
  const project = withHook("preToolUse", { matcher: "Bash" }, DENY);
  const payload = { conversation_id: "c1", tool_name: "Shell", tool_input: { command: "ls" } };
  expect(project.runHook(project.inCursor, payload)).toMatchObject({
    permission: "deny",
    agent_message: "Not that file",
  });
  expect(project.calls()).toMatchObject([
    { hook_event_name: "PreToolUse", session_id: "c1", tool_name: "Bash", tool_input: { command: "ls" } },
  ]);
});

test("a blocked stop becomes Cursor's follow-up message", () => {
  const project = withHook("stop", {}, { decision: "block", reason: "Tests fail" });
  expect(project.runHook(project.inCursor, { loop_count: 1 })).toEqual({ followup_message: "Tests fail" });
  expect(project.calls()).toMatchObject([{ stop_hook_active: true }]);
});

test("a patch reaches the script once for each file that its matcher covers", () => {
  const project = withHook("preToolUse", { matcher: "Write" }, DENY);
  const [{ command }] = project.json(".codex/hooks.json").hooks.PreToolUse[0].hooks;
  const reply = project.runHook(
    command,
    patch("*** Add File: a", "+1", "*** Update File: b", "-2", "*** Add File: c", "+3"),
  );
  expect([decisionOf(reply), reasonOf(reply)]).toEqual(["deny", "Not that file"]);
  expect(project.calls().map(({ tool_input }) => tool_input)).toEqual([
    { file_path: project.at("a"), content: "1\n" },
    { file_path: project.at("c"), content: "3\n" },
  ]);
});

test("a command with quotes, variables and any letters runs as it was written", () => {
  const project = withHook("stop", { command: `node hook.cjs 'a "b" $c %d% ~ \\ é' "$CLAUDE_PROJECT_DIR"` }, {});
  project.runHook(project.inCursor, {});
  expect(project.calls()).toMatchObject([{ args: ['a "b" $c %d% ~ \\ é', project.root] }]);
});

test("a raw hook gets the agent's own payload, and needs no guard", () => {
  const project = withHook("preToolUse", { raw: true }, {});
  project.runHook(project.inCursor, { tool_name: "Shell" });
  expect(project.calls()).toMatchObject([{ tool_name: "Shell" }]);
  expect(project.exists(".bylaw/guard")).toBe(false);
});
