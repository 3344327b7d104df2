import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectHooks } from "../../packages/hooks/dist/index.js";
import { REPOSITORY } from "../support/project.ts";
import { createRepository, hookSettings, passed, stopped } from "./repository.ts";

const using = (hooks, files = {}, flags = "") =>
  createRepository({
    ...hookSettings(`flags: { ${flags} }\ngitHooks: { checks: { drift: false }, ${hooks} }`),
    ".gitignore": "node_modules\n.venv\n",
    ...files,
  });

function withReal(repository, program) {
  repository.script(`node_modules/.bin/${program}`, `exec "${join(REPOSITORY, "node_modules/.bin", program)}" "$@"`);
  return repository;
}

const lines = (first, last) => `${first}\n${"keep();\n".repeat(8)}${last}\n`;

test.each(["git", "lefthook"])("under %s, Biome's fix is staged, and an unstaged hunk is not", (runner) => {
  const repository = withReal(
    using(`runner: ${runner}`, { "biome.json": "{}\n", "a.js": lines("a();", "z();") }),
    "biome",
  ).commit();
  repository.install();
  if (runner === "lefthook") repository.run("lefthook", "install");
  repository
    .stage({ "a.js": lines("a( 1 )", "z();"), "-b c.js": "b( 1 )" })
    .write({ "a.js": lines("a( 1 )", "later( 1 )") });

  expect(repository.tryCommit()).toEqual(passed);
  expect(repository.git("show", "HEAD:a.js", "HEAD:-b c.js").stdout).toBe(`${lines("a(1);", "z();")}b(1);\n`);
  expect(repository.read("a.js")).toBe(lines("a(1);", "later( 1 )"));
});

test("unstaged edits come back as they were when they collide with a fix, or the tool fails or is stopped", async () => {
  for (const ending of ["true", "exit 3", "kill $$"]) {
    const repository = using(
      `commands: { fix: { run: 'for f in {files}; do echo fixed > "$f"; done; ${ending}', files: "*.txt" } }`,
    );
    repository.stage({ "a.txt": "staged\n", "d/gone.txt": "staged\n" }).write({ "a.txt": "mine\n", d: undefined });
    expect((await repository.check()).ok).toBe(ending === "true");
    expect(repository.git("show", ":a.txt").stdout).toBe("fixed\n");
    expect([repository.read("a.txt"), repository.exists("d/gone.txt")]).toEqual(["mine\n", false]);
  }
});

test("edits that a killed run set aside are pointed out, and never overwritten", () => {
  const repository = using("commands: { die: 'kill -9 $PPID' }").stage({ a: "staged" }).write({ a: "mine" });
  repository.bylaw("hooks run pre-commit");
  expect(repository.bylaw("hooks run pre-commit")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(".git/bylaw/unstaged"),
  });
  expect(repository.read(".git/bylaw/unstaged/a")).toBe("mine");
});

test("a fix in `git commit PATH` reaches the commit and the index", () => {
  const repository = using("commands: { fix: 'echo fixed | tee {files}' }", { a: "1" }).commit();
  repository.install();
  expect(repository.write({ a: "2" }).tryCommit("Change", "a")).toEqual(passed);
  expect([repository.git("show", "HEAD:a").stdout, repository.git("status", "--short").stdout]).toEqual([
    "fixed\n",
    "",
  ]);
});

test("ShellCheck judges what is staged", async () => {
  const repository = using("tools: { shellcheck: true }")
    .stage({ "a.sh": "#!/bin/sh\necho $1\n" })
    .write({ "a.sh": "#!/bin/sh\n" });
  expect((await repository.check()).steps.at(-1)).toMatchObject({
    status: "failed",
    output: expect.stringContaining("a.sh:2"),
  });
});

test("a command gets file names as arguments, and only when some match", async () => {
  const repository = using(
    `commands: { list: { run: 'printf "%s|" {files} > ../log', files: ["*.txt", "!skip/**"] } }`,
  );
  await repository.stage({ "a.js": "", "skip/a.txt": "" }).check();
  expect(repository.exists("../log")).toBe(false);
  await repository.stage({ "-a.txt": "", "d/$(touch x) 'b'.txt": "" }).check();
  expect(repository.read("../log")).toBe("./-a.txt|d/$(touch x) 'b'.txt|");
});

test("a missing tool stops a commit only if it is turned on and has files", async () => {
  const stepOf = async (repository) => (await repository.stage().check()).steps.find(({ name }) => name === "biome");
  expect(await stepOf(using("", { "a.py": "" }, "jsFormatLint: biome"))).toBeUndefined();
  expect(await stepOf(using("", { "a.js": "" }))).toBeUndefined();
  const { PATH } = process.env;
  // This repository's own Biome is on the PATH of its tests.
  process.env.PATH = PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":");
  const steps = [
    await stepOf(using("", { "a.js": "" }, "jsFormatLint: biome")),
    await stepOf(using("", { "biome.json": "{}" })),
  ];
  process.env.PATH = PATH;
  expect(steps).toMatchObject([
    { status: "failed", notices: [{ hint: expect.stringContaining("npm install --save-dev @biomejs/biome") }] },
    { status: "skipped" },
  ]);
});

test("tools fix at a commit, only check in CI, and leave generated files alone", async () => {
  const repository = using("", {
    ".prettierrc": "",
    "eslint.config.js": "",
    "pyproject.toml": "[tool.ruff]\n[tool.bandit]\n",
    ".gitleaks.toml": "",
    "a.py": "",
    ".bylaw/rules/a.md": "A.\n",
  });
  repository.generate("--target claude");
  for (const name of ["gitleaks", "eslint", "prettier", "ruff", "bandit"])
    repository.script(`node_modules/.bin/${name}`, `echo "${name} $*" >> ../log`);
  await repository.stage().check();
  expect(repository.read("../log").trim().split("\n")).toEqual([
    "gitleaks git --pre-commit --staged --redact --verbose --no-banner",
    "eslint --fix eslint.config.js",
    "prettier --write --ignore-unknown eslint.config.js",
    "ruff check --force-exclude --fix a.py",
    "ruff format --force-exclude a.py",
    "bandit --quiet -c pyproject.toml a.py",
  ]);
  await repository.write({ "../log": "" }).check("pre-commit", { allFiles: true });
  expect(repository.read("../log")).toMatch(
    /eslint eslint.*prettier --check.*--no-fix.*format --force-exclude --check/s,
  );
  expect(repository.read("../log")).not.toContain("--staged");
});

test.each([
  [{ "mypy.ini": "" }, ["basedpyright"], "mypy"],
  [{ "pyproject.toml": "[tool.pyright]" }, ["mypy", "pyright"], "pyright"],
  [{ "requirements.txt": "Django==5" }, ["mypy", "basedpyright"], "mypy"],
  [{ "requirements.txt": "flask" }, ["mypy", "basedpyright"], "basedpyright"],
])("with %j and %j installed, the Python type checker is %s", async (files, installed, name) => {
  const repository = using("", files);
  for (const program of installed) repository.script(`.venv/bin/${program}`, "");
  const { tools } = await inspectHooks(repository);
  expect(tools.filter(({ mode }) => mode !== "off")).toMatchObject([{ name, stage: "pre-push" }]);
});

test("types are checked at a push, and at a commit only on request", async () => {
  const config = JSON.stringify({ compilerOptions: { lib: ["es5"], types: [], skipLibCheck: true } });
  const repository = withReal(using("", { "tsconfig.json": config, "a.ts": "const a: number = '';\n" }), "tsc");
  repository.install();
  repository.git("init", "--bare", "../remote");
  expect(repository.stage().tryCommit()).toEqual(passed);
  expect(repository.tryGit("push", "../remote", "main")).toEqual(stopped("a.ts(1,7)"));

  repository
    .script("node_modules/.bin/tsc", "exit 1")
    .stage({ "b.ts": "", ...hookSettings("flags: { commitTypeCheck: on }") });
  expect(await repository.findings()).toEqual(["tsc"]);
});

test("commitTestRun runs the tests away from the commit's index", () => {
  const scripts = { test: 'echo "failed with [$GIT_INDEX_FILE]"; exit 1' };
  const repository = using("", { "package.json": JSON.stringify({ scripts }) }, "commitTestRun: on");
  repository.install();
  expect(repository.stage().tryCommit()).toEqual(stopped("failed with []"));
});
