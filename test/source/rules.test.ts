import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { configsOf, names, noticesOf, problemsOf } from "./load-project.ts";

async function ruleWith(header) {
  const { claude, notices } = await configsOf({ "rules/a.md": markdown(header, "Text") });
  expect(notices).toEqual([]);
  return claude.rules[0];
}

test("a rule with no header is always on, and keeps its subfolder in its name", async () => {
  const { codex } = await configsOf({ "rules/api/style.md": "\n# Style\n\nBe brief.\n\n" });
  expect(codex.rules).toMatchObject([{ name: "api/style", activation: "always", body: "# Style\n\nBe brief." }]);
});

test.each([
  ["description: Style", "always", []],
  ["globs: a/**", "globs", ["a/**"]],
  ["globs: a/**\nalwaysApply: false", "globs", ["a/**"]],
  ["globs: a/**\nalwaysApply: true", "always", []],
  ["language: go\nalwaysApply: yes", "always", []],
  ["language: [Go, python]\nglobs: a/**", "globs", ["**/*.go", "**/*.py", "**/*.pyi"]],
  ["language: go, rust", "globs", ["**/*.go", "**/*.rs"]],
  ["language: []\nglobs: a/**", "globs", ["a/**"]],
  ["description: Style\nalwaysApply: false", "description", []],
  ['description: Style\nglobs: [""]\nalwaysApply: "false"', "description", []],
  ["description:\nglobs:\nalwaysApply: false", "manual", []],
  ["paths: a/**\napplyTo: b/**\nscope: c/**", "globs", ["a/**", "b/**", "c/**"]],
  ["globs: [id]/**", "globs", ["[id]/**"]],
])("%j is %s", async (header, activation, globs) => {
  expect(await ruleWith(header)).toMatchObject({ activation, globs });
});

test.each([
  "*.ts,**/*.tsx",
  "*.ts, **/*.tsx # both",
  '["*.ts", "**/*.tsx"]',
  "[*.ts, **/*.tsx]",
  '"*.ts, **/*.tsx"',
  "'*.ts', '**/*.tsx'",
  "{*.ts,**/*.tsx}",
  '\n  - "*.ts"\n  - "**/*.tsx"',
  "\n- *.ts\n- **/*.tsx",
  ">-\n  *.ts,\n  **/*.tsx",
  "|\n  *.ts\n  **/*.tsx",
  "\n  default: *.ts, **/*.tsx",
])("globs: %j is two patterns, and the other keys survive", async (globs) => {
  expect(await ruleWith(`description: Style\nglobs: ${globs}\npriority: low`)).toMatchObject({
    description: "Style",
    globs: ["*.ts", "**/*.tsx"],
    priority: "low",
  });
});

test("an empty description is absent", async () => {
  expect((await ruleWith("description:\nglobs: a")).description).toBeUndefined();
});

test("rules are ordered by priority, then by name", async () => {
  const { cursor } = await configsOf({
    "rules/a.md": markdown("priority: low", "A"),
    "rules/c.md": "C",
    "rules/b.md": "B",
    "rules/d.md": markdown("priority: High", "D"),
  });
  expect(names(cursor.rules)).toEqual(["d", "b", "c", "a"]);
});

test("a misspelt key is an error, and any other unknown key a warning", async () => {
  expect(await noticesOf({ "rules/a.md": markdown("glob: a\nalways_apply: true\ntrigger: b", "Text") })).toMatchObject([
    { level: "error", line: 2, column: 1, message: 'unknown key "glob"', hint: 'Did you mean "globs"?' },
    { level: "error", line: 3, hint: 'Did you mean "alwaysApply"?' },
    { level: "warning", line: 4, message: 'unknown key "trigger"' },
  ]);
});

test("files that are not rules are passed over, with a warning unless they are litter", async () => {
  const files = { "rules/a.mdc": "", "rules/.gitkeep": "", "rules/.DS_Store": "", "rules/a.md~": "", "rule/b.md": "" };
  expect(await problemsOf(files)).toEqual(["warning unread-file rule", "warning unread-file rules/a.mdc"]);
});

test("a README among the rules gets a warning until it has a header", async () => {
  expect(await problemsOf({ "rules/README.md": "About" })).toEqual(["warning readme-rule rules/README.md"]);
  expect(await problemsOf({ "rules/README.md": markdown("globs: README.md", "Keep it short") })).toEqual([]);
});
