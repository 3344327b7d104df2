import { describe, expect, test } from "vitest";
import { markdown, settings } from "../test/support/project.ts";
import { canaries, count, scenario } from "./scenario.ts";

const targets = ["gemini"];
const gate = { command: "node programs/gate.mjs" };
const files = {
  ".bylaw/bylaw.yaml": settings(targets, "workspaces: [packages/*]\n"),
  ".bylaw/policy/files.rules": 'prefix_rule(["touch", "forbidden"], "forbidden")\n',
  ".bylaw/rules/team.md": "RULE:team:\n",
  "packages/app/locked.txt": "old\n",
};

describe("gemini, started in a workspace", () => {
  const hooks = {
    ...{ sessionStart: [{ ...gate, matcher: "startup|resume" }], userPromptSubmit: [gate], stop: [gate] },
    preToolUse: [{ ...gate, matcher: "Bash|Edit|Write" }],
    postToolUse: [{ ...gate, matcher: "Write" }],
  };
  const run = scenario("gemini", {
    files: { ...files, ".bylaw/hooks.yaml": JSON.stringify({ hooks }) },
    targets,
    cwd: "packages/app",
    steps: [
      { edit: "packages/app/locked.txt", from: "old", to: "new" },
      { create: "packages/app/free.txt", text: "made\n" },
      ...["by-exit-code", "despite-crash", "original", "forbidden"].map((name) => ({ shell: `touch ${name}` })),
    ],
  });
  const made = (name) => run.project.exists(`packages/app/${name}`);
  const payloads = (event) => run.hooks.filter(({ name }) => name === event).map(({ payload }) => payload);

  test("gets the root's rules and policy", () => {
    expect([canaries(run.last, "RULE"), made("forbidden")]).toEqual([["team"], false]);
  });

  test("runs a script at the root, with Claude Code's payload", () => {
    expect(payloads("PreToolUse").slice(0, 2)).toMatchObject([
      { tool_name: "Edit", tool_input: { file_path: run.project.at("packages/app/locked.txt"), new_string: "new" } },
      { tool_name: "Write", tool_input: { content: "made\n" } },
    ]);
    expect(new Set(run.hooks.map((call) => call.cwd))).toEqual(new Set([run.project.root]));
  });

  test("lets it block by its answer or by exit code 2, but not by a crash", () => {
    expect([run.project.read("packages/app/locked.txt"), made("by-exit-code"), made("despite-crash")]).toEqual([
      "old\n",
      false,
      true,
    ]);
    expect(canaries(run.results[2].next, "REASON")).toEqual(["Edit", "stderr"]);
  });

  test("lets it rewrite a command, add context and extend the turn once", () => {
    expect([made("original"), made("rewritten")]).toEqual([false, true]);
    expect(canaries(run.results[1].next, "CONTEXT")).toEqual(["PostToolUse", "UserPromptSubmit", "plain-text"]);
    expect(payloads("Stop").map(({ stop_hook_active }) => stop_hook_active)).toEqual([false, true]);
    expect(canaries(run.last, "REASON")).toContain("keep-going");
  });
});

describe("gemini, started with a command and without its guard", () => {
  const run = scenario("gemini", {
    files: {
      ...files,
      ".bylaw/commands/db/add.md": "Add the table $ARGUMENTS, as in !{touch injected}.\n",
      ".bylaw/agents/reader.md": markdown("name: The Reader\ndescription: Reads.\ntools: Read, Grep, Agent", "Read."),
      ".bylaw/mcp.yaml": JSON.stringify({
        mcpServers: {
          wiki: { url: "http://127.0.0.1:8080/${PLACE:-wiki}", headers: { Authorization: "Bearer ${WIKI_TOKEN}" } },
        },
      }),
    },
    targets,
    prompt: "/db:add users",
    env: { WIKI_TOKEN: "made-up" },
    prepare: (project) => project.remove(".bylaw/guard/guard.cjs"),
    steps: [{ shell: "touch made" }, { delegate: "the-reader" }],
  });

  test("fills in the arguments, and runs nothing from the command's text", () => {
    expect(count(run.first, "Add the table users, as in ! {touch injected}.")).toBe(1);
    expect(run.project.exists("injected")).toBe(false);
  });

  test("refuses, and names the fix", () => {
    expect([run.project.exists("made"), run.results[0].output]).toEqual([
      false,
      expect.stringContaining("bylaw generate"),
    ]);
  });

  test("gives a subagent only its tools", () => {
    expect(run.delegated[0].tools.sort()).toEqual(["complete_task", "grep_search", "read_file"]);
  });

  test("fills in a remote server's variables", () => {
    expect(run.others.find(({ path }) => path === "/wiki").headers.authorization).toBe("Bearer made-up");
  });
});
