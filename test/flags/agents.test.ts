import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createRepository, hookSettings, TOKEN } from "../git-hooks/repository.ts";
import { decisionOf, guarded, patch, reasonOf, SHELL } from "../policy/guarded.ts";
import { configsOf } from "../source/load-project.ts";
import { ALL_TARGETS, REPOSITORY, settings } from "../support/project.ts";

describe("where no git hook is installed", () => {
  test("securityScan stops an agent's commit of a secret, however it gets staged, and no other commit", () => {
    const more = "flags: { securityScan: true }\ngitHooks: { checks: { secrets: { exclude: [fixtures] } } }";
    const project = guarded({ "tracked.txt": "" }, more);
    project.commit().write({ "new file.txt": `\n${TOKEN}\n`, "src/clean.txt": "", "fixtures/a.txt": TOKEN });
    const ask = (line, agent = "claude") => project.ask(agent, SHELL[agent](line));
    const decide = (...lines) => lines.map((line) => decisionOf(ask(line)));

    for (const agent of ALL_TARGETS) {
      const reply = ask("git add -A && git commit -m x", agent);
      expect([decisionOf(reply), reasonOf(reply)]).toEqual(["deny", expect.stringContaining("new file.txt:2")]);
      expect(JSON.stringify(reply)).not.toContain(TOKEN);
    }
    expect(decide("git add src fixtures; git commit -am x", "echo git commit")).toEqual([undefined, undefined]);
    expect(decide(`echo ${TOKEN} > b; git add b; git commit`, "cd src; git add ..; git commit")).toEqual([
      "deny",
      "deny",
    ]);

    project.write({ "tracked.txt": Buffer.from(`\uFEFFa\r\n${TOKEN}\r\n`, "utf16le") });
    expect(decide("git commit -m tracked.txt", "git commit -am x", "git commit tracked.txt")).toEqual([
      undefined,
      "deny",
      "deny",
    ]);

    project.git("add", "new file.txt");
    project.remove("new file.txt");
    expect(reasonOf(ask("git -c a.b=c commit"))).toContain("new file.txt:2");
  });

  test("the other flags refuse an agent's commit or push, and say how to get on", () => {
    const project = guarded({}, "flags: { typeChecking: basic }");
    project.git("init");

    expect(project.ask("codex", SHELL.codex("git commit -m x"))).toEqual({});
    expect(reasonOf(project.ask("codex", SHELL.codex("git push")))).toMatch(/typeChecking.*bylaw hooks install/);
  });
});

test.each([
  ["git", {}, []],
  ["husky", { ".husky/pre-commit": "true\n" }, ["husky"]],
  ["lefthook", { "lefthook.yml": "" }, ["lefthook", "install"]],
  ["pre-commit", { ".pre-commit-config.yaml": "repos: []\n" }, ["pre-commit", "install"]],
])("with %s, an agent may commit once the hooks are installed, and needs approval to skip them", (_, files, start) => {
  const repository = createRepository({ ...hookSettings("flags: { testBeforeCommit: true }"), ...files });
  repository.generate();
  const decide = (line) => {
    const options = { cwd: repository.root, env: repository.env, input: JSON.stringify(SHELL.claude(line)) };
    return decisionOf(
      JSON.parse(`${spawnSync(process.execPath, [".bylaw/guard/guard.cjs", "claude"], options).stdout}`),
    );
  };
  const startRunner = () => start.length > 0 && expect(repository.run(...start).status).toBe(0);
  startRunner();
  expect(decide("git commit -m x")).toBe("deny");

  repository.install();
  startRunner();

  expect(decide("git commit -m 'Explain BYLAW_SKIP=tests'")).toBeUndefined();
  expect(decide("BYLAW_SKIP=tests git commit -m x")).toBe("ask");
});

describe("lintOnSave", () => {
  const files = { "bad.js": "debugger;\n", "good.js": "export const a = 1;\n", "biome.json": "{}" };
  const withBiome = (project) =>
    project.link("node_modules/@biomejs/biome", realpathSync(join(REPOSITORY, "node_modules/@biomejs/biome")));

  test("tells the agent what the linter finds, with no more than Node and the committed files", () => {
    const project = guarded(files, "flags: { lintOnSave: true }\ntypes: [rules]");
    const { command } = project.json(".codex/hooks.json").hooks.PostToolUse[0].hooks[0];
    const edit = (path) => project.runHook(command, patch(`*** Update File: ${path}`, "+a"));
    expect(edit("bad.js")).toEqual({});

    withBiome(project);

    expect(JSON.stringify(edit("bad.js"))).toContain("noDebugger");
    expect(edit("good.js")).toEqual({});
  });

  test("needs no guard for Claude Code alone, and its script goes with the flag", () => {
    const project = guarded(files, "flags: { lintOnSave: true }", ["claude"]);
    expect(Object.keys(project.tree(".bylaw/guard"))).toEqual([".bylaw/guard/lint-after-edit.mjs"]);

    project.write({ ".bylaw/bylaw.yaml": settings(["claude"]) }).generate();

    expect(project.exists(".bylaw/guard")).toBe(false);
  });

  test("does not run beside the catalog's copy", async () => {
    const hooks = "hooks: { postToolUse: [{ command: node .bylaw/hooks/lint-after-edit.mjs }] }";
    const source = { "bylaw.yaml": settings(["claude"], "flags: { lintOnSave: true }"), "hooks.yaml": hooks };
    expect((await configsOf(source)).claude.hooks).toHaveLength(1);
  });
});
