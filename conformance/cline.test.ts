import { describe, expect, test } from "vitest";
import { markdown, settings } from "../test/support/project.ts";
import { canaries, count, scenario } from "./scenario.ts";

const targets = ["cline"];
const gate = { command: "node programs/gate.mjs" };
const files = {
  ".bylaw/bylaw.yaml": settings(targets, "files: { unreadable: [.env], readonly: [db/**] }\nworkspaces: [app]\n"),
  ".bylaw/policy/files.rules": 'prefix_rule(["touch", "forbidden"], "forbidden")\n',
  ".bylaw/hooks.yaml": JSON.stringify({
    hooks: { preToolUse: [{ ...gate, matcher: "Bash" }], postToolUse: [{ ...gate, matcher: "Write" }] },
  }),
  ".bylaw/rules/team.md": "RULE:team:\n",
  ".bylaw/commands/db/add.md": "COMMAND:db-add:\n",
  ".bylaw/agents/reader.md": markdown("description: Reads.\nreadonly: true\ndisallowedTools: Bash", "Read."),
  ".env": "SECRET:env:\n",
  "db/001.sql": "old\n",
  "app/index.js": "",
  // The hook script has no extension, so this decides how Node reads it.
  "package.json": '{ "type": "module" }',
};
const call = (name, input) => ({ call: { name, input } });

describe("cline, started in a workspace with a command", () => {
  const run = scenario("cline", {
    files,
    targets,
    cwd: "app",
    prompt: "/db-add users",
    steps: [
      { shell: "touch original" },
      { shell: "touch with-context" },
      { create: "free.txt", text: "made\n" },
      { delegate: "reader" },
      { shell: "cat ../.env" },
    ],
    endsEarly: true,
  });

  test("gets only a pointer to the root's rules", () => {
    expect([canaries(run.first, "RULE"), count(run.first, "read the project's rules: `../AGENTS.md`.")]).toEqual([
      [],
      1,
    ]);
  });

  test("gets the command's text, with what was typed", () => {
    expect(count(run.first, "COMMAND:db-add: users")).toBe(1);
  });

  test("runs a script once for each call, at the root, with Claude Code's payload", () => {
    expect(run.hooks.map(({ name, payload }) => `${name} ${payload.tool_name}`)).toEqual([
      "PreToolUse Bash",
      "PreToolUse Bash",
      "PostToolUse Write",
      "PreToolUse Bash",
    ]);
    expect(run.hooks[2]).toMatchObject({ cwd: run.project.root, payload: { tool_input: { content: "made\n" } } });
  });

  test("lets it rewrite a command and add context", () => {
    expect(["original", "rewritten"].map((name) => run.project.exists(`app/${name}`))).toEqual([false, true]);
    expect(canaries(run.last, "CONTEXT")).toEqual(["PostToolUse", "PreToolUse"]);
  });

  test("gives a subagent only its tools", () => {
    expect(run.delegated[0].tools.sort()).toEqual(["fetch_web_content", "read_files", "search_codebase"]);
  });

  test("ends the run at a read of an unreadable file", () => {
    expect(run.requests).toHaveLength(5);
    expect(canaries(run.last, "SECRET")).toEqual([]);
  });
});

// A refusal ends the run, so each needs its own. `test/policy/installed-agents.test.ts` has the other forms of a call.
describe.each([
  ["a forbidden command in a batch", call("run_commands", { commands: ["touch first", "sh -c 'touch forbidden'"] })],
  ["an edit of a read-only file", { edit: "db/001.sql", from: "old", to: "new" }],
])("cline", (what, step) => {
  const run = scenario("cline", { files, targets, steps: [step], endsEarly: true });

  test(`refuses ${what}`, () => {
    expect(run.requests).toHaveLength(1);
    expect([run.project.exists("first"), run.project.exists("forbidden")]).toEqual([false, false]);
    expect(run.project.read("db/001.sql")).toBe("old\n");
  });
});

describe("cline, in a subagent", () => {
  const run = scenario("cline", {
    files: { ...files, ".bylaw/agents/worker.md": markdown("description: Works.", "Work.") },
    targets,
    steps: [{ delegate: "worker" }],
    delegatedSteps: [{ shell: "touch allowed" }, { shell: "touch forbidden" }],
  });

  test("refuses a forbidden command", () => {
    expect([run.project.exists("allowed"), run.project.exists("forbidden")]).toEqual([true, false]);
  });
});
