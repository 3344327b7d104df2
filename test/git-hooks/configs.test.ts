import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { apply, loadSettings } from "../../packages/core/dist/index.js";
import { planInstall, planUninstall } from "../../packages/hooks/dist/index.js";
import { createRepository, hookSettings } from "./repository.ts";

const PRE_COMMIT = ".pre-commit-config.yaml";
const THEIRS = "repo: https://example.com/a\n    rev: v1\n    hooks: [{ id: a, stages: [pre-commit] }]";

async function carryOut(plan, { root }) {
  const { plans } = await plan({ root });
  for (const each of plans) await apply(each);
  return plans;
}

const CONFIGS = [
  [PRE_COMMIT, `repos:\n  - ${THEIRS}\n# last\nci: { skip: [a] }\n`],
  [PRE_COMMIT, "default_stages: [commit]\nrepos: []  # none yet\n"],
  [PRE_COMMIT, "---\ndefault_stages: [commit]\nrepos:\n"],
  [PRE_COMMIT, "default_stages: [commit]\n"],
  [PRE_COMMIT, "repos: [{ repo: meta, hooks: [{ id: identity, stages: [commit] }] }]\n"],
  ["lefthook.yml", "# EXAMPLE\n#\n# pre-push:\n"],
  ["lefthook.yml", "pre-commit:\ncommit-msg: {}\npre-push:\n  scripts:\n    a.sh:\n      runner: sh\n"],
  ["lefthook.yml", "source_dir: tools/hooks\npre-commit:\n    jobs:\n        - run: |\n            a\n\n# last\n"],
  [".lefthook.yaml", "pre-commit: { commands: { a: { run: a } } }\n"],
  ["lefthook.json", '{\n\t"pre-commit": { "parallel": true }\n}\n'],
  ["lefthook.toml", '# ours\n[pre-commit.commands.a]\nrun = "a"\n'],
  [".husky/pre-commit", '#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n\nnpm test\n'],
  [".husky/pre-commit", "npm test\n"],
  [".husky/pre-commit", "#!/bin/sh\n"],
];

test.each(CONFIGS)("%s as %j takes the hooks, and comes back byte for byte", async (path, clean) => {
  const repository = createRepository({ ...hookSettings(), "ruff.toml": "" });
  const form = fc.record({ crlf: fc.boolean(), bom: fc.boolean(), open: fc.boolean() });
  for (const { crlf, bom, open } of [{}, ...fc.sample(form, { seed: clean.length, numRuns: 3 })]) {
    const text = (open ? clean.trimEnd() : clean).replaceAll("\n", crlf ? "\r\n" : "\n");
    const before = repository.write({ [path]: (bom && !path.endsWith("toml") ? "\uFEFF" : "") + text }).state();
    await carryOut(planInstall, repository);
    expect(repository.read(path)).toContain(
      path.endsWith("json") || path.endsWith("toml") ? "bylaw.sh" : "# managed by bylaw",
    );
    if (crlf && text.includes("\n")) expect(repository.read(path)).not.toMatch(/[^\r]\n/);
    if (path.includes("lefthook") && crlf === undefined) expect(repository.run("lefthook", "validate").status).toBe(0);
    expect(await carryOut(planInstall, repository)).toEqual([]);
    await carryOut(planUninstall, repository);
    expect(repository.state()).toEqual(before);
  }
});

test("the runners are detected in order, and a change of runner moves the entries", async () => {
  const repository = createRepository({
    ...hookSettings(),
    ".husky/x": "",
    [PRE_COMMIT]: "repos: []\n",
    "lefthook.yml": "",
  });
  for (const [runner, sign] of [
    ["husky", ".husky"],
    ["pre-commit", PRE_COMMIT],
    ["lefthook", "lefthook.yml"],
    ["git", "x"],
  ]) {
    expect((await planInstall(repository)).runner).toBe(runner);
    repository.remove(sign);
  }
  await carryOut(planInstall, repository.write(hookSettings("gitHooks: { runner: lefthook }")));
  expect(Object.keys(repository.outputs())).toContain("lefthook.yml");
  await carryOut(planInstall, repository.write(hookSettings("gitHooks: { runner: git }")));
  expect(repository.outputs()).toEqual({});
});

test("under pre-commit, a tool is a pinned entry whose rev is the user's", async () => {
  const config = `repos:\n  - repo: https://example.com/mine\n    rev: v1\n    hooks: [{ id: bandit }]\n`;
  const repository = createRepository({
    ...hookSettings("gitHooks: { tools: { gitleaks: on, bandit: on } }"),
    [PRE_COMMIT]: config,
    "ruff.toml": "",
  });
  const pins = () =>
    parse(repository.read(PRE_COMMIT)).repos.map(({ hooks, rev }) => `${hooks[0].id} ${rev ?? ""}`.trim());
  await carryOut(planInstall, repository);
  expect(pins()).toEqual([
    "bandit v1",
    "bylaw-pre-commit",
    expect.stringMatching(/^gitleaks v8/),
    expect.stringMatching(/^ruff-check v0/),
  ]);
  expect(repository.run("pre-commit", "validate-config", PRE_COMMIT).status).toBe(0);

  repository.edit(PRE_COMMIT, (text) => text.replace(/v8[\d.]+/, "v9.9.9")).remove("ruff.toml");
  await carryOut(planInstall, repository);
  expect(pins()).toEqual(["bandit v1", "bylaw-pre-commit", "gitleaks v9.9.9"]);
  await carryOut(planUninstall, repository);
  expect(repository.read(PRE_COMMIT)).toBe(config);
});

test("what the user added under a key that Bylaw made outlives uninstall", async () => {
  const repository = createRepository({ ...hookSettings(), "lefthook.yml": "colors: false\n" });
  await carryOut(planInstall, repository);
  repository.edit("lefthook.yml", (text) => `${text}  commands:\n    mine: { run: a }\n`);
  await carryOut(planUninstall, repository);
  expect(parse(repository.read("lefthook.yml"))).toEqual({
    colors: false,
    "pre-push": { commands: { mine: { run: "a" } } },
  });
  expect(repository.read("lefthook.yml")).not.toContain("bylaw");
});

test("two projects in one repository keep their own entries", async () => {
  const repository = createRepository({ "a/x": "", "b/x": "" });
  await carryOut(planInstall, { root: repository.at("a") });
  const withFirst = repository.read(".git/hooks/pre-commit");
  await carryOut(planInstall, { root: repository.at("b") });
  expect(repository.read(".git/hooks/pre-commit")).toMatch(/--root \.\/b.*--root \.\/a/s);
  await carryOut(planUninstall, { root: repository.at("b") });
  expect(repository.read(".git/hooks/pre-commit")).toBe(withFirst);
});

test("a program of the project's own can take the place of the CLI", async () => {
  const repository = createRepository({ a: "" }).script("check", 'echo "stopped at $1"; exit 1');
  await carryOut((options) => planInstall({ ...options, command: "./check" }), repository);
  expect(repository.stage().tryCommit()).toEqual({ ok: false, output: "stopped at pre-commit\n" });
});

test.each([
  ["  runer: git", 4, 'Did you mean "runner"?'],
  ["  runner: huskey", 4, 'Did you mean "husky"?'],
  ["  checks:\n    spelling: true", 5, "Use one of: drift"],
  ["  checks:\n    ruff: true", 5, "gitHooks.tools"],
  ["  checks:\n    secrets: maybe", 5, "secrets: {"],
  ["  checks:\n    fileSize:\n      maxLine: 3", 6, 'Did you mean "maxLines"?'],
  ["  checks:\n    fileSize:\n      maxLines: -3", 6, "Raise it"],
  ["  checks:\n    docNaming: ^(a", 5, "regular expression"],
  ["  checks: [secrets]", 4, "checks: {"],
  ["  tools:\n    ruff: sometimes", 5, "auto, on, off"],
  ["  commands:\n    lint: { files: a }", 5, 'Add "run'],
  ["  commands:\n    lint: { run: a, stage: push }", 5, "pre-push"],
  ["  - secrets", 3, "gitHooks: {"],
])("gitHooks with %j is an error at line %i", async (text, line, hint) => {
  const { notices } = await loadSettings(createRepository(hookSettings(`gitHooks:\n${text}\n`))).catch(
    (error) => error,
  );
  expect(notices).toMatchObject([
    { level: "error", path: ".bylaw/bylaw.yaml", line, hint: expect.stringContaining(hint) },
  ]);
});

test("layers merge check by check", async () => {
  const { gitHooks } = await loadSettings(
    createRepository({
      "base/bylaw.yaml": "gitHooks: { checks: { fileSize: 300, junk: off, changeSize: 5 }, commands: { a: x, b: y } }",
      ...hookSettings(
        "extends: [base]\ngitHooks: { checks: { fileSize: true, changeSize: false }, commands: { a: false } }",
      ),
    }),
  );
  expect(gitHooks).toMatchObject({
    checks: { fileSize: { maxLines: 300 }, junk: false, changeSize: false, secrets: {} },
    commands: [{ name: "b", run: "y", stage: "pre-commit" }],
  });
});
