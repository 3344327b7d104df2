import { describe, expect, test } from "vitest";
import { ALL_TARGETS, settings } from "../test/support/project.ts";
import { canaries, scenario } from "./scenario.ts";

const gate = { command: "node programs/gate.mjs" };
const files = {
  ".bylaw/bylaw.yaml": settings(ALL_TARGETS, "workspaces: [packages/*]\n"),
  ".bylaw/hooks.yaml": JSON.stringify({
    hooks: {
      ...{ sessionStart: [gate], userPromptSubmit: [gate], stop: [gate] },
      preToolUse: [{ ...gate, matcher: "Bash|Edit|Write" }],
      postToolUse: [{ ...gate, matcher: "Write" }],
    },
  }),
  "packages/app/locked.txt": "old\n",
};

const steps = [
  { read: "packages/app/locked.txt" },
  { edit: "packages/app/locked.txt", from: "old", to: "new" },
  { create: "packages/app/also-locked.txt", text: "made\n" },
  { create: "packages/app/free.txt", text: "made\n" },
  ...["by-exit-code", "despite-crash", "original", "with-context"].map((name) => ({ shell: `touch ${name}` })),
];

const VARIANTS = [
  ...["claude", "codex", "copilot"].flatMap((client) => ["", "packages/app"].map((cwd) => ({ client, cwd }))),
  { client: "copilot", cwd: "", model: "gpt-5.4" },
];

describe.each(VARIANTS)("one script in $client, from $cwd, with the model $model", ({ client, cwd, model }) => {
  const run = scenario(client, { files, steps, cwd, model });
  const made = (name) => run.project.exists(`${cwd}/${name}`);
  const payloads = (event) => run.hooks.filter(({ name }) => name === event).map(({ payload }) => payload);

  test("blocks an edit and a new file, and the model sees why", () => {
    expect(run.project.read("packages/app/locked.txt")).toBe("old\n");
    expect(run.project.exists("packages/app/also-locked.txt")).toBe(false);
    expect([run.results[1].output, run.results[2].output]).toEqual([
      expect.stringContaining("REASON:Edit:"),
      expect.stringContaining("REASON:Write:"),
    ]);
  });

  test("gets Claude Code's payload, once, at the project root", () => {
    const inputs = payloads("PreToolUse").filter(({ tool_name }) => tool_name !== "Bash");
    expect(inputs.map(({ tool_input }) => tool_input)).toMatchObject([
      { file_path: run.project.at("packages/app/locked.txt"), old_string: "old", new_string: "new" },
      { file_path: run.project.at("packages/app/also-locked.txt"), content: "made\n" },
      { file_path: run.project.at("packages/app/free.txt"), content: "made\n" },
    ]);
    expect(payloads("UserPromptSubmit")[0]).toMatchObject({ prompt: "Say ok.", session_id: expect.any(String) });
    expect(new Set(run.hooks.map((call) => call.cwd))).toEqual(new Set([run.project.root]));
  });

  test("blocks by exit code 2, but not by a crash", () => {
    expect([made("by-exit-code"), made("despite-crash")]).toEqual([false, true]);
    expect(run.results[4].output).toContain("REASON:stderr:");
  });

  test("rewrites a command", () => {
    expect([made("original"), made("rewritten")]).toEqual([false, true]);
  });

  test("adds context", () => {
    expect(new Set(canaries(run.first, "CONTEXT"))).toEqual(new Set(["UserPromptSubmit", "plain-text"]));
    expect(canaries(run.results[3].next, "CONTEXT")).toContain("PostToolUse");
    expect(canaries(run.results[7].next, "CONTEXT")).toContain("PreToolUse");
  });

  test("extends the turn, once", () => {
    expect(payloads("Stop").map(({ stop_hook_active }) => stop_hook_active)).toEqual([false, true]);
    expect(canaries(run.last, "REASON")).toContain("keep-going");
  });
});
