import { describe, expect, test } from "vitest";
import { createRepository, hookSettings, passed, stopped, TOKEN } from "../git-hooks/repository.ts";
import { noticesOf } from "../source/load-project.ts";
import { settings } from "../support/project.ts";

/** A generated and committed project with a remote, and then the hooks. */
function flagged(flags, files = {}) {
  const repository = createRepository({ ...hookSettings(`flags: { ${flags} }`), ...files });
  repository.generate();
  repository.commit().git("init", "--bare", "../remote");
  repository.git("remote", "add", "origin", "../remote");
  repository.install();
  return repository;
}

test("allowForcePush stops a push that drops commits from any branch, or moves a tag", () => {
  const repository = flagged("allowForcePush: false");
  const commit = (...args) => repository.git("-c", "core.hooksPath=none", "commit", "--allow-empty", ...args);
  commit("-m", "One");
  expect(repository.tryGit("push", "origin", "HEAD:refs/heads/topic", "HEAD:refs/tags/v1")).toEqual(passed);
  const pushed = repository.git("ls-remote", "origin").stdout;

  commit("--amend", "-m", "Two");
  const forced = repository.tryGit("push", "origin", "+HEAD:topic", "+HEAD:refs/tags/v1");

  expect(forced).toEqual(stopped("would drop commits from topic"));
  expect(forced).toEqual(stopped("would move the tag v1"));
  expect(repository.git("ls-remote", "origin").stdout).toBe(pushed);
  expect(repository.tryGit("push", "origin", "--delete", "topic")).toEqual(passed);
});

test("securityScan stops a secret, even where gitHooks turns the check off", () => {
  const repository = flagged("securityScan: true");
  repository.write(hookSettings("flags: { securityScan: true }\ngitHooks: { checks: { secrets: false } }"));

  expect(repository.generate().notices).toMatchObject([{ code: "flag-wins", line: 4 }]);
  expect(repository.stage({ "a.txt": TOKEN }).tryCommit()).toEqual(stopped("a.txt:1"));
});

test("testBeforeCommit stops a commit while the tests fail, whatever commitTestRun says", () => {
  const repository = flagged("testBeforeCommit: true, commitTestRun: off");
  expect(repository.stage({ "a.js": "" }).tryCommit()).toEqual({ ...stopped("finds no test command"), ok: true });

  repository.stage({ "package.json": '{ "scripts": { "test": "node a.js" } }', "a.js": "process.exit(1)" });
  expect(repository.tryCommit()).toEqual(stopped("tests failed"));
  expect(repository.stage({ "a.js": "0" }).tryCommit()).toEqual(passed);
});

test.each([
  ["basic", true],
  ["strict", false],
])("typeChecking: %s keeps a type error from the remote", (level, isCommitted) => {
  const repository = flagged(`typeChecking: ${level}, commitTypeCheck: off`, { "tsconfig.json": "{}" });
  repository.script("../programs/tsc", "! grep wrong a.ts").stage({ "a.ts": "wrong" });

  const commit = repository.tryCommit();

  expect(commit.ok).toBe(isCommitted);
  expect(isCommitted ? repository.tryGit("push", "origin", "main") : commit).toEqual(stopped("tsc failed"));
});

test("requireTests stops code that comes without a test", async () => {
  const repository = flagged("requireTests: true", { "src/old.ts": "old\n" });
  expect(repository.stage({ "src/a.ts": "" }).tryCommit()).toEqual(stopped("src/a.ts"));
  expect(repository.stage({ "src/a.test.ts": "" }).tryCommit()).toEqual(passed);

  const isStopped = async (files) => {
    const findings = await repository.stage(files).findings("pre-commit", { skip: ["drift"] });
    repository.git("reset", "--hard");
    return findings.length > 0;
  };
  const rust = { "lib.rs": "#[cfg(test)]\nmod tests {}" };
  const moved = { "src/old.ts": undefined, "src/new.ts": "old\n" };
  const tested = [
    { "a.go": "", "a_test.go": "" },
    { "A.java": "", "ATest.java": "" },
    { "a.py": "", "tests/b.py": "" },
  ];
  for (const files of [...tested, rust, moved, { "README.md": "", "vite.config.ts": "" }, { "src/old.ts": undefined }])
    expect([files, await isStopped(files)]).toEqual([files, false]);
  for (const files of [{ "lib.rs": "" }, { "latest.py": "" }, { "src/a.ts": "1", "src/a.test.ts": undefined }])
    expect([files, await isStopped(files)]).toEqual([files, true]);
});

test("requirePrReview keeps commits and pushes off the main branch, once it exists", () => {
  const repository = createRepository(hookSettings("flags: { requirePrReview: true }\ngitHooks: true"));
  repository.generate();
  repository.commit().git("init", "--bare", "../remote");
  expect(repository.tryGit("push", "../remote", "main")).toEqual(passed);

  expect(repository.stage({ "a.txt": "" }).tryCommit()).toEqual(stopped("main changes only by pull request"));
  repository.git("switch", "-c", "topic");
  expect(repository.tryCommit()).toEqual(passed);
  expect(repository.tryGit("push", "../remote", "topic:main")).toEqual(stopped("main changes only by pull request"));
  expect(repository.tryGit("push", "../remote", "topic")).toEqual(passed);
});

test("driftDetection says what a commit makes of drift, but a broken source always stops it", () => {
  const repository = createRepository(hookSettings());
  repository.install();
  const commitAt = (level, rule = level) =>
    repository.stage({ ...hookSettings(`flags: { driftDetection: ${level} }`), ".bylaw/rules/a.md": rule }).tryCommit();

  expect(commitAt("error")).toEqual(stopped("it is not staged"));
  expect(commitAt("warn")).toEqual({ ok: true, output: expect.stringContaining("it is not staged") });
  expect(commitAt("off")).toEqual({ ok: true, output: expect.not.stringContaining("it is not staged") });
  expect(commitAt("off", "---\nglob: a\n---\n")).toEqual(stopped("unknown key"));
});

describe("a flag that needs git hooks", () => {
  test("gets a warning until they are installed, which does not fail CI", () => {
    const repository = createRepository(hookSettings("flags: { requireTests: true, securityScan: true }"));

    expect(repository.generate().notices).toMatchObject([
      { code: "flag-needs-hooks", line: 3, hint: expect.stringContaining("bylaw hooks install") },
    ]);
    expect(repository.bylaw("check --strict").status).toBe(0);
    repository.install();
    expect(repository.generate().notices).toEqual([]);
  });

  const locks = "securityScan: { value: true, locked: true }, driftDetection: { value: error, locked: true }";
  const noticesWith = (own, flags = locks, more = {}) =>
    noticesOf({
      "../base/bylaw.yaml": `flags: { ${flags} }\ngitHooks: { checks: { secrets: { exclude: [fixtures] } } }`,
      "bylaw.yaml": settings(["claude"], `extends: [base]\n${own}`),
      ...more,
    });

  test.each([
    "gitHooks: false",
    "gitHooks: { checks: { secrets: false } }",
    "gitHooks: { checks: { secrets: { exclude: ['**'] } } }",
    "gitHooks: { checks: { drift: off } }",
    "mode: fast\nmodes: { fast: { gitHooks: false } }",
  ])("and is locked cannot be undone by %s", async (own) => {
    expect(await noticesWith(own)).toMatchObject([
      { code: "locked-flag", path: ".bylaw/bylaw.yaml", message: expect.stringContaining("base/bylaw.yaml:1") },
    ]);
  });

  test("and is locked binds one person too, but leaves the other checks free", async () => {
    expect(await noticesWith("outputs: ignored", locks, { "bylaw.local.yaml": "gitHooks: false" })).toMatchObject([
      { code: "locked-flag", path: ".bylaw/bylaw.local.yaml" },
    ]);
    expect(await noticesWith("gitHooks: { checks: { junk: false } }")).toEqual([]);
  });

  test("gets a warning where they are turned off", async () => {
    expect(await noticesWith("gitHooks: false", "testBeforeCommit: true")).toMatchObject([
      { code: "flag-needs-hooks", level: "warning", message: expect.stringContaining("testBeforeCommit") },
    ]);
  });
});
