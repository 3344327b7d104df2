import { expect, test } from "vitest";
import { createProject, markdown, settings } from "../support/project.ts";
import { configsOf, names, problemsOf } from "./load-project.ts";

const extending = (entries, more = "") => ({
  ".bylaw/bylaw.yaml": settings(["claude"], `extends: ${entries}\n${more}`),
});
const bodies = ({ rules }) => Object.fromEntries(rules.map(({ name, body }) => [name, body]));

test("the project wins, then the earlier entry", async () => {
  const project = createProject({
    ...extending("[first, ./second/]"),
    ".bylaw/rules/a.md": "project",
    "first/rules/a.md": "first",
    "first/rules/b.md": "first",
    "second/.bylaw/rules/b.md": "second",
    "second/.bylaw/rules/c.md": "second",
  });
  expect(bodies((await configsOf(project)).claude)).toEqual({ a: "project", b: "first", c: "second" });
});

test("a layer beats its own base, even when an earlier entry shares that base", async () => {
  const project = createProject({
    ...extending("[web, strict]"),
    "web/bylaw.yaml": "extends: ../base",
    "strict/bylaw.yaml": "extends: ../base",
    "strict/rules/a.md": "strict",
    "base/rules/a.md": "base",
    "base/rules/b.md": "base",
  });
  expect(bodies((await configsOf(project)).claude)).toEqual({ a: "strict", b: "base" });
});

test("in settings, maps merge and lists replace", async () => {
  const project = createProject({
    ...extending("base", "variables: { a: project }\nnative: { claude: { env: { A: '{{a}}' }, list: [2] } }"),
    "base/bylaw.yaml":
      "targets: [codex]\nvariables: { a: base, b: base }\nnative: { claude: { env: { B: '{{a}} {{b}}' }, list: [1] } }",
  });
  const { claude, codex } = await configsOf(project);
  expect([claude.native, codex]).toEqual([{ env: { A: "project", B: "project base" }, list: [2] }, undefined]);
});

test("a skill or server is replaced whole, hooks add up, and exclude reaches into layers", async () => {
  const project = createProject({
    ...extending("base", "exclude: rules/unwanted.md"),
    ".bylaw/skills/a/SKILL.md": markdown("description: project", ""),
    ".bylaw/mcp.yaml": "mcpServers: { a: { command: project }, b: { command: b, targets: [] } }",
    ".bylaw/hooks.yaml": "hooks: { stop: [{ command: both }] }",
    "base/rules/unwanted.md": "Text",
    "base/skills/a/SKILL.md": markdown("description: base", ""),
    "base/skills/a/extra.txt": "",
    "base/mcp.yaml": "mcpServers: { a: { command: base, args: [x] }, b: { command: b } }",
    "base/hooks.yaml": "hooks: { stop: [{ command: both }, { command: base }] }",
  });
  expect((await configsOf(project)).claude).toMatchObject({
    rules: [],
    skills: [{ description: "project", files: [] }],
    mcpServers: [{ command: "project", args: [] }],
    hooks: [{ command: "both" }, { command: "base" }],
  });
});

test("an entry may use a variable or backslashes, or be written from .bylaw/", async () => {
  const project = createProject({
    ...extending("['{{shared}}\\a', ../b]", "variables: { shared: team }"),
    "team/a/rules/a.md": "Text",
    "b/rules/b.md": "Text",
  });
  expect(names((await configsOf(project)).claude.rules)).toEqual(["a", "b"]);
});

test("a circle is an error where it closes, also through links", async () => {
  const project = createProject({
    ...extending("[a, c]"),
    "a/bylaw.yaml": "extends: ../b",
    "b/bylaw.yaml": "\nextends: ../a",
  })
    .write({ "c/bylaw.yaml": "extends:\n  - one\n  - two" })
    .link("c/one", ".")
    .link("c/two", ".");
  expect(await problemsOf(project)).toEqual([
    "error invalid-extends b/bylaw.yaml:2",
    "error invalid-extends c/bylaw.yaml:2",
    "error invalid-extends c/bylaw.yaml:3",
  ]);
});

test.each([".", "missing", ".bylaw/bylaw.yaml", "https://example.com/rules.git", '"a\\0"'])(
  "extends: %s is an error",
  async (entry) => {
    expect(await problemsOf(createProject(extending(entry)))).toEqual(["error invalid-extends bylaw.yaml:3"]);
  },
);

test("a layer with nothing to read gets a warning, and a layer's errors name its own files", async () => {
  const project = createProject({
    ...extending("[docs, base]"),
    "docs/a.md": "",
    "base/rules/a.md": markdown("glob: a", ""),
  });
  expect(await problemsOf(project)).toEqual(["error unknown-key base/rules/a.md:2", "warning unread-file docs"]);
});
