import { expect, test } from "vitest";
import { createRepository, hookSettings, passed, stopped, TOKEN } from "./repository.ts";

const NOTE = "echo earlier >> ../log";
const PRE_COMMIT_CONFIG = `# ours
repos:
-   repo: local   # by hand
    hooks:
    -   { id: note, name: note, entry: sh -c '${NOTE}', language: system, always_run: true }
`;

/** Each has an earlier `pre-commit` hook. `activate` is what its users run in a clone. */
const RUNNERS = {
  git: { prepare: (repository) => repository.script(".git/hooks/pre-commit", `${NOTE}\nexit 0`) },
  husky: { files: { ".husky/pre-commit": `${NOTE}\nexit 0` }, activate: ["husky"] },
  "pre-commit": { files: { ".pre-commit-config.yaml": PRE_COMMIT_CONFIG }, activate: ["pre-commit", "install"] },
  lefthook: {
    files: { "lefthook.yml": `# ours\npre-commit:\n  commands:\n    note: { run: "${NOTE}" }   # by hand\n` },
    activate: ["lefthook", "install"],
  },
};
const CHECKS = "gitHooks: { checks: { commitMessage: true, protectedBranches: [release] } }";

test.each(Object.entries(RUNNERS))("under %s, commits and pushes are checked", (name, { files, prepare, activate }) => {
  const repository = createRepository({ ...hookSettings(CHECKS), ...files });
  prepare?.(repository);
  repository.generate("--target claude");
  repository.commit().git("init", "--bare", "../remote");
  repository.git("remote", "add", "origin", "../remote");
  if (activate) expect(repository.run(...activate).status).toBe(0);

  const before = repository.state();
  expect(repository.install("--dry-run").changes).not.toEqual([]);
  expect(repository.state()).toEqual(before);
  expect(repository.install()).toMatchObject({ runner: name, notices: [] });
  expect(repository.install().changes).toEqual([]);
  expect(repository.report("doctor --hooks")).toMatchObject({ ok: true, hooks: { runner: name } });
  expect(repository.bylaw("hooks uninstall").status).toBe(0);
  expect(repository.state()).toEqual(before);

  repository.install();
  expect(JSON.stringify(repository.tree())).not.toMatch(/bylaw-test-|bin\/bylaw\.js/);
  if (name === "pre-commit") repository.run("pre-commit", "install", "-t", "commit-msg", "-t", "pre-push");
  if (name === "lefthook") repository.run("lefthook", "install");
  expect(repository.report("doctor").hooks.stages.map(({ through }) => through)).toEqual([name, name, name]);

  // The working copy is clean again, and the index is not.
  repository.stage({ "a.js": `\nconst key = "${TOKEN}";\n` }).write({ "a.js": "\n", "../log": "" });
  const leak = repository.tryCommit();
  expect(leak).toEqual(stopped("a.js:2"));
  expect(leak.output).not.toContain(TOKEN);
  expect(repository.stage().tryCommit("Some things")).toEqual(stopped("not a Conventional Commit"));
  expect(repository.write({ "../log": "" }).tryCommit()).toEqual(passed);
  expect(repository.read("../log")).toContain("earlier");

  expect(repository.tryGit("push", "origin", "main:release")).toEqual(passed);
  expect(repository.tryGit("push", "--force", "origin", "main~:release")).toEqual(stopped("release is protected"));
});

test("a runner that this clone has not set up leaves the work to git's own hooks", () => {
  const repository = createRepository({ ...hookSettings(), ...RUNNERS.husky.files });
  expect(repository.install().runner).toBe("husky");
  expect(repository.stage({ ".env": "A=1\n" }).tryCommit()).toEqual(stopped(".env"));
});

test("a hook that lefthook sets aside for Bylaw's sake still runs, and gets its place back", () => {
  const repository = createRepository({ ...hookSettings(), ...RUNNERS.lefthook.files });
  repository.run("lefthook", "install");
  const original = repository.script(".git/hooks/commit-msg", 'cat "$1" >> ../messages').read(".git/hooks/commit-msg");
  repository.install();
  repository.run("lefthook", "install");
  expect(repository.exists(".git/hooks/commit-msg.old")).toBe(true);

  repository.generate();
  expect(repository.stage().tryCommit("Hello")).toEqual(passed);
  expect(repository.read("../messages")).toBe("Hello\n");
  repository.bylaw("hooks uninstall");
  expect(repository.read(".git/hooks/commit-msg")).toBe(original);
});

test("earlier hooks of any kind keep their name, arguments and stdin", () => {
  const repository = createRepository(hookSettings())
    .script("any-hook", 'echo "$(basename "$0")" >> ../log')
    .link(".git/hooks/pre-commit", "../../any-hook")
    .script(
      ".git/hooks/commit-msg",
      'process.exit(+/bad/.test(require("fs").readFileSync(process.argv[2])))',
      "#!/usr/bin/env node",
    )
    .script(".git/hooks/pre-push", 'while read -r from _; do echo "$1 $from" >> ../log; done', "#!/bin/bash -eu");
  repository.generate();
  repository.git("init", "--bare", "../remote");
  const before = repository.stage().state();
  repository.install();

  expect(repository.tryCommit("bad").ok).toBe(false);
  expect(repository.tryCommit("good")).toEqual(passed);
  for (const _ of ["with a ref", "with none"]) expect(repository.tryGit("push", "../remote", "main")).toEqual(passed);
  expect(repository.read("../log")).toBe("pre-commit\npre-commit\n../remote refs/heads/main\n");
  repository.bylaw("hooks uninstall");
  expect(repository.state()).toEqual(before);
});

test("a project in a subfolder is checked through its dev dependency, in a linked worktree too", () => {
  const app = "apps/it's $é";
  const repository = createRepository({ [`${app}/.bylaw/bylaw.yaml`]: "version: 1\ntargets: [claude]\ngitHooks: {}\n" })
    .write({ [`${app}/.bylaw/rules/a.md`]: "One.\n", ".gitignore": "node_modules\n" })
    .remove("../programs/bylaw")
    .linkBylaw(`${app}/node_modules/.bin/bylaw`);
  expect(repository.report("generate", { cwd: app }).gitHooks.changes).toHaveLength(3);
  expect(repository.report("generate", { cwd: app }).gitHooks.changes).toEqual([]);
  expect(repository.stage().tryCommit()).toEqual(passed);

  repository.git("worktree", "add", "../linked");
  repository.write({ [`../linked/${app}/.bylaw/rules/a.md`]: "Two.\n" });
  const commitThere = () => repository.tryGit("-C", "../linked", "commit", "--all", "--message", "Change");
  expect(commitThere()).toEqual(stopped(`${app}/.claude/rules/a.md:`));
  repository.remove(`${app}/node_modules`);
  expect(commitThere()).toEqual(stopped("npm install --save-dev bylaw"));
  // A branch from before Bylaw needs no Bylaw.
  repository.remove(`../linked/${app}`);
  expect(commitThere()).toEqual(passed);
});

test("a user-wide hooks folder is never written to", () => {
  const repository = createRepository(hookSettings("gitHooks: true")).script("../home/hooks/pre-commit", "true");
  repository.git("config", "--global", "core.hooksPath", "~/hooks");
  const before = repository.tree("../home/hooks");
  expect(repository.report("hooks install --force")).toMatchObject({
    status: 1,
    notices: [{ code: "hooks-inactive" }],
  });
  expect(repository.generate().notices).toMatchObject([{ code: "hooks-inactive", level: "warning" }]);
  expect(repository.bylaw("doctor --hooks").stdout).toContain("git will not run Bylaw");
  expect(repository.tree("../home/hooks")).toEqual(before);
});

test("a config that does not parse is left alone, unless forced", () => {
  const broken = "repos:\n  - repo: local\n   hooks: [\n";
  const repository = createRepository({ ...hookSettings(), ".pre-commit-config.yaml": broken });
  const before = repository.state();
  expect(repository.report("hooks install")).toMatchObject({
    status: 1,
    notices: [{ path: ".pre-commit-config.yaml", line: 3 }],
  });
  expect(repository.state()).toEqual(before);

  expect(repository.install("--force").backup).toBeTruthy();
  expect(repository.run("pre-commit", "validate-config", ".pre-commit-config.yaml").status).toBe(0);
  repository.bylaw("revert --last");
  expect(repository.read(".pre-commit-config.yaml")).toBe(broken);
});

test("BYLAW_SKIP skips by name, and --all-files ignores what is staged", () => {
  const repository = createRepository({ ...hookSettings(), "a.txt": TOKEN }).stage();
  expect(repository.report("hooks run pre-commit", { env: { BYLAW_SKIP: "drift, secrets,secrts" } })).toMatchObject({
    status: 0,
    notices: [{ code: "unknown-check" }],
  });
  repository.commit();
  expect(repository.bylaw("hooks run pre-commit")).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(repository.report("hooks run pre-commit --all-files")).toMatchObject({
    status: 1,
    notices: [{ path: "a.txt", line: 1 }],
  });
});

test("the number of git calls does not grow with the number of files", () => {
  const callsFor = (count) => {
    const files = Object.fromEntries(Array.from({ length: count }, (_, index) => [`src/${index}.js`, `${index};\n`]));
    const repository = createRepository({ ...hookSettings(), ...files }).stage();
    expect(repository.bylaw("hooks run pre-commit", { env: { GIT_TRACE: repository.at("../trace") } }).status).toBe(0);
    return repository.read("../trace").match(/built-in: git/g).length;
  };
  expect(callsFor(500)).toBe(callsFor(1));
});
