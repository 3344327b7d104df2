import { expect, test } from "vitest";
import { git } from "../ownership/story.ts";
import { problemsOf } from "../source/load-project.ts";
import { settings } from "../support/project.ts";
import { guarded, NO_PUSH } from "./guarded.ts";

const RULES = {
  ".bylaw/policy/team.rules": `${NO_PUSH}prefix_rule([["npm", "pnpm"], "publish"], "prompt")
prefix_rule(["npm", "test"], "allow")
prefix_rule(["echo", "*"], "allow")`,
};

const codesFor = ({ notices }, id) => notices.filter(({ target }) => target === id).map(({ code }) => code);

test("each agent gets its own rules, none wider than the source, beside the user's", () => {
  const project = guarded({ ...RULES, ".claude/settings.json": '{ "permissions": { "deny": ["WebFetch"] } }' });
  expect(project.json(".claude/settings.json").permissions).toEqual({
    deny: ["WebFetch", "Bash(git push *)"],
    ask: ["Bash(npm publish *)", "Bash(pnpm publish *)"],
    allow: ["Bash(npm test *)"],
  });
  expect(project.json(".cursor/cli.json").permissions).toEqual({
    deny: ["Shell(git:push)", "Shell(git:push *)"],
    allow: ["Shell(npm:test)", "Shell(npm:test *)"],
  });
  expect(project.read(".codex/rules/bylaw-team.rules").match(/decision = "\w+"/g)).toEqual([
    'decision = "forbidden"',
    'decision = "prompt"',
  ]);
  expect(["claude", "codex", "copilot"].map((id) => codesFor(project, id))).toEqual([
    ["unsupported-allow"],
    ["allow-withheld"],
    ["unsupported-allow"],
  ]);

  project.remove(".bylaw/policy").generate();
  expect(project.outputs()).toEqual({ ".claude/settings.json": '{ "permissions": { "deny": ["WebFetch"] } }' });
  expect(project.exists(".bylaw/guard")).toBe(false);
});

test("Codex gets allowances only with allowOutsideSandbox", () => {
  const project = guarded(RULES, "allowOutsideSandbox: true\n", ["codex"]);
  expect(project.read(".codex/rules/bylaw-team.rules")).toContain('["npm", "test"], decision = "allow"');
});

test("file denials become native ones, in each workspace too", () => {
  const more = "workspaces: [apps/*]\nfiles: { unreadable: ['**/.env', apps/web/key], readonly: [db/**] }\n";
  const project = guarded({ "apps/web/index.js": "" }, more);
  expect(project.json(".claude/settings.json").permissions.deny).toEqual([
    "Read(**/.env)",
    "Read(/apps/web/key)",
    "Edit(/db/**)",
  ]);
  expect(project.json("apps/web/.claude/settings.json").permissions.deny).toEqual(["Read(**/.env)", "Read(/key)"]);
  expect(project.read(".cursorignore")).toContain("**/.env\n/apps/web/key\n");
});

test("a monorepo without workspaces gets a notice", () => {
  const project = guarded({ ...RULES, "pnpm-workspace.yaml": "packages: [apps/*]\n", "apps/web/package.json": "{}" });
  expect(project.notices.map(({ code }) => code)).toContain("no-workspaces");
});

test("a layer's denials outlast a file of the same name, exclude and types", () => {
  const files = {
    "../base/policy/git.rules": `${NO_PUSH}prefix_rule(["ls"], "allow")`,
    "../base/bylaw.yaml": "files: { unreadable: [.env] }\n",
    ".bylaw/policy/git.rules": "",
  };
  const inside = Object.fromEntries(Object.entries(files).map(([path, text]) => [path.replace("../", ""), text]));
  for (const more of ["files: { unreadable: [] }", "exclude: ['**']", "types: [rules]"]) {
    const project = guarded({ ...inside, ".bylaw/rules/a.md": "A." }, `extends: [base]\n${more}\n`, ["claude"]);
    expect(project.json(".claude/settings.json").permissions.deny).toEqual(["Bash(git push *)", "Read(/.env)"]);
  }
});

test("branches that change different policy files merge, with no drift", () => {
  const rule = (word) => `prefix_rule(["${word}"], "forbidden")\n`;
  const names = ["a", "m", "z"];
  const project = guarded(
    Object.fromEntries(names.map((name) => [`.bylaw/policy/${name}.rules`, rule(`${name}1`) + rule(`${name}2`)])),
  );
  project.commit();
  const change = (name) => {
    project.edit(`.bylaw/policy/${name}.rules`, (text) => rule(`${name}0`) + text).generate();
    project.commit();
  };
  git(project, "checkout -b other");
  change("a");
  git(project, "checkout main");
  change("z");
  git(project, "merge other");
  expect(project.report("check")).toMatchObject({ status: 0 });
});

test.each([
  ['prefix_rule(["git"], "deny")', "error invalid-policy policy/a.rules:1"],
  ['\nprefix_rule(["git"], match = ["ls"])', "error invalid-policy policy/a.rules:2"],
  [
    'prefix_rule(["git"], "forbidden")\nprefix_rule(["git", "log"], "allow")',
    "warning ineffective-rule policy/a.rules:2",
  ],
])("%s is reported", async (text, problem) => {
  expect(await problemsOf({ "policy/a.rules": text })).toEqual([problem]);
});

test("a denial cannot have an exception", async () => {
  const problems = await problemsOf({ "bylaw.yaml": settings(["claude"], "files:\n  unreadable: ['!.env']") });
  expect(problems).toEqual(["error invalid-glob bylaw.yaml:4"]);
});

test("Cursor's file has both of its lists while it has any rule, and goes with the last", () => {
  const path = ".bylaw/policy/team.rules";
  const project = guarded({ [path]: NO_PUSH });
  const listsAfter = (rules) => {
    project.write({ [path]: rules }).generate();
    return Object.keys(project.json(".cursor/cli.json").permissions).sort();
  };

  for (const rules of [RULES[path], NO_PUSH, 'prefix_rule(["ls"], "allow")', NO_PUSH])
    expect(listsAfter(rules)).toEqual(["allow", "deny"]);

  project.remove(path).generate();
  expect(project.outputs()).toEqual({});
});
