import { expect, test } from "vitest";
import { markdown, settings } from "../support/project.ts";
import { noticesOf, problemsOf, sourceProject } from "./load-project.ts";

const isCaseSensitive = process.platform === "linux";

test("bad input gets every error at once, each with file, line and fix, and nothing is written", () => {
  const project = sourceProject({ "rules/good.md": "Old" });
  project.generate();
  project.write({
    ".bylaw/rules/good.md": "New",
    ".bylaw/bylaw.yaml": settings(["claude", "codx"], "output: ignored"),
    ".bylaw/agents/a.md": markdown("name: ../a\ndescription: A", "Text"),
    ".bylaw/hooks.yaml": "hooks:\n  stop: [{ command: a }\n",
    ".bylaw/mcp.yaml": "mcpServers:\n  db: { command: a }\n  DB: { command: b }",
    ".bylaw/rules/a.md": markdown("description: A\nglob: src/**\npriority: urgent", "Text"),
    ".bylaw/rules/b.md": markdown('globs: "{1..5000}"', "Text"),
  });
  const before = project.tree();
  const { status, stdout, stderr } = project.bylaw("generate");

  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(project.tree()).toEqual(before);
  expect(stderr).toMatchInlineSnapshot(`
    "error  .bylaw/agents/a.md:2:1  "../a" cannot be used as a name
           Use letters, digits, "-" and "_". It must be a plain file name on Windows, macOS and Linux.
    error  .bylaw/bylaw.yaml:2:19  unknown target "codx"
           Did you mean "codex"?
    error  .bylaw/bylaw.yaml:3:1  unknown key "output"
           Did you mean "outputs"?
    error  .bylaw/hooks.yaml:2:9  not valid YAML: this "[" is never closed
           Add the "]".
    error  .bylaw/mcp.yaml:3:3  "DB" differs only in case from "db" in .bylaw/mcp.yaml
           Rename one of them.
    error  .bylaw/rules/a.md:3:1  unknown key "glob"
           Did you mean "globs"?
    error  .bylaw/rules/a.md:4:1  "priority" cannot be "urgent"
           Use one of: high, medium, low.
    error  .bylaw/rules/b.md:2:1  the braces expand past the limit of 1,000 patterns
           Use * in place of some of the braces.
    "
  `);
});

test.each([
  ['a: 1\nb: "open\nc: 3\nd: 4', 2, "this quote is never closed"],
  ["a: 1\nb: [x, y\nc: 3", 2, 'this "[" is never closed'],
  ["a:\n  b: 1\n\tc: 2", 3, "indented with a tab"],
  ["a: 1\na: 2", 2, '"a" is set twice'],
  ["a: 1\nb:2\nc: 3", 2, 'expected "key: value"'],
  ["a: 1\nb: c: d", 2, 'a second ":"'],
  ["a: 1\nb: *.ts", 2, 'cannot start with "*"'],
  ["a: 1\nb: *", 2, 'cannot start with "*"'],
  ['a: 1\nb: "C:\\dir"', 2, "backslash"],
  ["```yaml\na: 1\n```", 1, "code fence"],
  ["a: 1\n---\n---\nb: 2", 3, "a second document"],
  ["- a\n- b", 1, "expected keys with values"],
])("the YAML %j is explained on line %i", async (yaml, line, words) => {
  expect(await noticesOf({ "mcp.yaml": yaml })).toMatchObject([
    {
      level: "error",
      path: ".bylaw/mcp.yaml",
      line,
      message: expect.stringContaining(words),
      hint: expect.any(String),
    },
  ]);
});

test("broken JSON is called JSON", async () => {
  const json = '{\n  /* a\n  b */\n  "a": {}\n  "b": {}\n}';
  expect(await noticesOf({ "mcp.json": json })).toMatchObject([
    { line: 5, message: "not valid JSON: a comma is missing" },
  ]);
});

test("a header's lines count from the top of the file", async () => {
  const files = { "rules/a.md": `\r\n\r\n${markdown("description: A\nglob: a", "Text")}` };
  expect(await problemsOf(files)).toEqual(["error unknown-key rules/a.md:5"]);
});

test.runIf(isCaseSensitive)(
  "names that are one file on Windows or macOS are errors, whoever they are for",
  async () => {
    const files = {
      "rules/API.md": markdown("targets: [claude]", "Text"),
      "rules/api.md": markdown("targets: [codex]", "Text"),
      "rules/cafe\u0301.md": "Text",
      "rules/café.md": "Text",
      "skills/a/SKILL.md": markdown("description: A", "Text"),
      "skills/a/skill.md": "Text",
    };
    expect(await problemsOf(files)).toEqual(
      ["rules/api.md", "rules/café.md", "skills/a/skill.md"].map((path) => `error name-collision ${path}:1`),
    );
  },
);

test.runIf(process.platform !== "win32").each(["a:b", "a?", "con", "a\\..\\b", "a\nb", "a./b"])(
  "%j cannot be a name",
  async (name) => {
    expect(await problemsOf({ [`rules/${name}.md`]: "Text" })).toEqual([`error invalid-name rules/${name}.md:1`]);
  },
);

test.each(["../a", "a b", "__proto__"])("%s cannot be a server's name", async (name) => {
  const files = { "mcp.yaml": `mcpServers:\n  ${name}: { command: a }` };
  expect(await problemsOf(files)).toEqual(["error invalid-server mcp.yaml:2"]);
});
