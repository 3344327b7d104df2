import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { CLI, createProject, markdown, openFolder, REPOSITORY, scratchFolder, settings } from "../support/project.ts";

const RULE = { ".bylaw/bylaw.yaml": settings(["claude", "codex"]), ".bylaw/rules/a,b.md": "Use tabs.\n" };
const run = ({ root, env }, program, args, more = {}) =>
  spawnSync(program, args, { cwd: root, env: { ...env, ...more }, encoding: "utf8" });
const isMissing = (program) => !process.env.CI && spawnSync(program, ["--version"]).status !== 0;

describe("the library", () => {
  const { check, generate } = createRequire(import.meta.url)(join(REPOSITORY, "packages/cli/dist/index.js"));

  test("returns what the commands print, and a dry run writes nothing", async () => {
    const project = createProject(RULE);
    const { root } = project;
    const planned = await generate({ root, targets: ["codex"], dryRun: true });
    expect(planned).toMatchObject({ ok: true, changes: [{ action: "create", path: "AGENTS.md" }], conflicts: [] });
    expect([project.outputs(), (await check({ root })).ok]).toEqual([{}, false]);
    await generate({ root });
    expect(await check({ root })).toEqual({ ok: true, changes: [], conflicts: [], notices: [] });

    project.edit("AGENTS.md", (text) => text.replace("tabs", "spaces"));
    expect(await generate({ root })).toMatchObject({ ok: false, conflicts: [{ path: "AGENTS.md" }] });
    expect(await generate({ root, onConflict: "keep-incoming" })).toMatchObject({
      ok: true,
      backup: expect.any(String),
    });
  });

  test("overrides cannot undo a lock, and trust lasts for one call", async () => {
    const { root } = createProject({
      ".bylaw/bylaw.yaml": settings(["claude"], "flags: { autoCommit: { value: false, locked: true } }"),
      ".bylaw/rules/t.md": markdown("template: true", "<%= 1 + 1 %>"),
    });
    const overrides = { flags: { autoCommit: true } };
    await expect(generate({ root, overrides, trust: true })).rejects.toMatchObject({
      notices: [{ code: "locked-flag" }],
    });
    expect((await generate({ root, trust: true })).ok).toBe(true);
    expect(await check({ root })).toMatchObject({ ok: false, notices: [{ code: "needs-trust" }] });
  });
});

test("check --format github annotates errors and drift, by their paths in the checkout", () => {
  const project = createProject(RULE);
  const annotations = () => project.bylaw("check --format github", { env: { GITHUB_WORKSPACE: project.at("..") } });
  expect(annotations()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(
      "::error file=project/.claude/rules/a%2Cb.md,title=Bylaw%3A drift::generate would create .claude/rules/a,b.md%0ARun",
    ),
  });
  project.generate();
  expect(annotations()).toMatchObject({ status: 0, stdout: "The check passed.\n" });
  project.write({ ".bylaw/rules/c.md": markdown("glob: src", "C.") });
  expect(annotations().stdout).toMatch(
    /^::error file=project\/.bylaw\/rules\/c.md,line=2,col=1,.*unknown key "glob"%0ADid/,
  );
});

test.skipIf(process.platform === "win32")("the action's script, and the pre-commit entry, run the check", () => {
  const project = createProject(RULE).link("node_modules/.bin/bylaw", CLI).write({ "package.json": "{}" });
  const yaml = (path) => parse(readFileSync(join(REPOSITORY, path), "utf8"));
  const scripts = [yaml("action.yml").runs.steps[0].run, yaml(".pre-commit-hooks.yaml")[0].entry];
  const exitCodes = () => scripts.map((script) => run(project, "bash", ["-ec", script], { ROOT: "." }).status);
  expect(exitCodes()).toEqual([1, 1]);
  project.generate();
  expect(exitCodes()).toEqual([0, 0]);

  project.remove("node_modules");
  const alone = run(project, "bash", ["-ec", scripts[0]], { ROOT: ".", GITHUB_ACTION_PATH: REPOSITORY });
  expect(alone.stdout).toContain("The check passed.");
});

describe("completion", () => {
  const ASK = {
    bash: (line) => `COMP_WORDS=(${line} ''); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _bylaw; echo "\${COMPREPLY[@]}"`,
    zsh: (line) => `words=(${line} ''); CURRENT=$#words; _bylaw`,
    fish: (line) => `echo (complete -C '${line} ')`,
  };
  // zsh completes only in its line editor, so these two stand in for it.
  const BEFORE = { zsh: 'compdef() { :; }; compadd() { shift; echo "$@"; }\n' };

  for (const [shell, ask] of Object.entries(ASK)) {
    test.skipIf(isMissing(shell))(`${shell} offers commands, options and their values`, () => {
      const project = openFolder(join(scratchFolder(), "project"));
      const lines = ["bylaw", "bylaw --json backup", "bylaw generate --dry-run", "bylaw generate --on-conflict"];
      const script = `${BEFORE[shell] ?? ""}${project.bylaw(`completion ${shell}`).stdout}${lines.map(ask).join("\n")}`;
      const [top, backup, options, values] = run(project, shell, ["-c", script])
        .stdout.split("\n")
        .map((line) => line.split(" "));
      expect([top, backup, options]).toEqual(
        [
          ["init", "backup"],
          ["prune", "--root"],
          ["--force", "--json"],
        ].map(expect.arrayContaining),
      );
      expect([top.includes("prune"), values]).toEqual([false, ["keep-current", "keep-incoming"]]);
    });
  }
});

test("add adapter needs no project, leaves none, and never overwrites", () => {
  const folder = openFolder(join(scratchFolder(), "empty"));
  for (const args of ["x --dry-run", "../x", "X"]) folder.bylaw(`add adapter ${args}`);
  expect(folder.tree()).toEqual({});
  expect([1, 2].map(() => folder.bylaw("add adapter x").status)).toEqual([0, 1]);
  expect([folder.exists(".bylaw"), folder.json("bylaw-adapter-x/package.json").name]).toEqual([
    false,
    "bylaw-adapter-x",
  ]);
});
