import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { outline } from "../../packages/cli/src/program/outline.ts";
import { createProgram } from "../../packages/cli/src/program/run.ts";
import { createProject, openFolder, REPOSITORY, scratchFolder } from "../support/project.ts";

const RULE = { ".bylaw/rules/style.md": "Use tabs.\n" };

test("every command's help has examples", () => {
  const project = createProject();
  const commands = outline(createProgram("")).map(({ words }) => words);
  expect(commands).toContainEqual(["backup", "prune"]);
  for (const words of commands) {
    const { status, stdout } = project.bylaw([...words, "--help"].join(" "));
    expect(status).toBe(0);
    expect(stdout).toContain(`Examples:\n  bylaw ${words[0] ?? ""}`);
  }
});

test("--version prints the package's version", () => {
  const { version } = JSON.parse(readFileSync(join(REPOSITORY, "packages/cli/package.json"), "utf8"));
  expect(createProject().bylaw("--version")).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test.each([
  ["genrate", "Did you mean generate?"],
  ["generate --targte claude", "Did you mean --target?"],
  ["generate --target clade", "claude, codex, copilot, cursor"],
  ["generate --type rule", "rules, skills"],
  ["generate --on-conflict mine", "keep-current, keep-incoming"],
  ["generate --force --on-conflict keep-current", "cannot be used with"],
  ["generate extra", "too many arguments"],
  ["generate --root nowhere", "there is no folder nowhere"],
])("bylaw %s is refused, and nothing is written", (args, explanation) => {
  const project = createProject(RULE);

  const { status, stdout, stderr } = project.bylaw(args);

  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toContain(explanation);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(project.report(args)).toMatchObject({ status: 1, type: "error", notices: [{ level: "error" }] });
  expect(project.outputs()).toEqual({});
});

test("the project is the nearest folder above with .bylaw/, or the one that --root names", () => {
  const project = createProject({ ...RULE, "src/deep/a.ts": "" });

  expect(project.bylaw("generate", { cwd: "src/deep" }).status).toBe(0);

  expect(project.read("AGENTS.md")).toContain("Use tabs.");
  expect(project.bylaw("check --root project", { cwd: ".." }).status).toBe(0);
  expect(project.bylaw("--root project check", { cwd: ".." }).status).toBe(0);
  expect(project.bylaw("check --root src").stderr).toContain("there is no .bylaw/ in src");
});

test("outside a project, the error says how to start", () => {
  const { status, stderr } = openFolder(join(scratchFolder(), "empty")).bylaw("generate");
  expect(status).toBe(1);
  expect(stderr).toContain("bylaw init");
});

test("results go to stdout and notices to stderr, with colour only when it is wanted", () => {
  const project = createProject({ ".bylaw/rules/style.md": "---\nauthor: team\n---\nUse tabs.\n" });

  const { stdout, stderr } = project.bylaw("validate");

  expect(stdout).toContain("The source is valid.");
  expect(stderr).toMatch(/^warning {2}\.bylaw\/rules\/style\.md:2:1 .*"author"/);
  expect(stdout + stderr).not.toContain("\x1b");
  expect(project.bylaw("validate", { env: { FORCE_COLOR: "1" } }).stderr).toContain("\x1b[");
  expect(project.bylaw("validate", { env: { FORCE_COLOR: "1", NO_COLOR: "1" } }).stderr).not.toContain("\x1b");
});

test("a project's text cannot drive the terminal", () => {
  const project = createProject({ ".bylaw/rules/style.md": "Use \x1b]0;title\x07 tabs.\n" });
  const { stdout } = project.bylaw("status --diff");
  expect(stdout).toContain("title");
  expect(stdout).not.toContain("\x1b");
});
