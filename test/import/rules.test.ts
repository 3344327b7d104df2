import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { count, imported } from "./imported.ts";

const CURSOR = ".cursor/rules/style.mdc";
const CLAUDE = ".claude/rules/style.md";
const COPILOT = ".github/instructions/style.instructions.md";
const TWO = ["a/**", "b/**"];

const CASES = [
  [CURSOR, "globs: *.ts,**/*.tsx\ndescription: Types", { globs: ["*.ts", "**/*.tsx"], description: "Types" }],
  [CURSOR, 'globs: ["a/**", "b/**"]', { globs: TWO }],
  [CURSOR, "globs:\n  - a/**\n  - b/**", { globs: TWO }],
  [CURSOR, "globs: a/**, b/**", { globs: TWO }],
  [CURSOR, 'globs: "a/**,b/**"', { globs: TWO }],
  [CURSOR, "globs: >-\n  a/**,\n  b/**", { globs: TWO }],
  [CURSOR, "globs: src/*.{ts,tsx}", { globs: ["src/*.ts", "src/*.tsx"] }],
  [CURSOR, "description: \nglobs: \nalwaysApply: false", { activation: "manual", description: undefined }],
  [CURSOR, "description: Use when: x\nglobs:", { activation: "description", description: "Use when: x" }],
  [CURSOR, "description: >-\n  One\n  two", { activation: "description", description: "One two" }],
  [CURSOR, "globs: a/**\nalwaysApply: true", { activation: "always" }],
  [CURSOR, undefined, { activation: "manual" }],
  [CLAUDE, undefined, { activation: "always" }],
  [CLAUDE, "paths: a/**, b/**", { globs: TWO }],
  [CLAUDE, 'paths: ["*.ts", "/*.md"]', { globs: ["**/*.ts", "*.md"] }],
  [CLAUDE, "globs: a/**", { globs: ["a/**"] }],
  [COPILOT, 'applyTo: "**"', { activation: "always" }],
  [COPILOT, 'applyTo: "a/**,b/**"', { globs: TWO }],
  [COPILOT, "description: Testing", { activation: "description" }],
  [COPILOT, undefined, { activation: "manual" }],
  [CURSOR, 'globs: "a/**", b/**', { globs: TWO }],
  [CURSOR, 'globs: ["a/**", **/b]', { globs: ["a/**", "**/b"] }],
];

test("each way to write a header gives the scope that was meant", async () => {
  const fileOf = ([path, header], index) => [
    path.replace("style", `r${index}`),
    header ? markdown(header, `Text ${index}.`) : `Text ${index}.`,
  ];
  const project = await imported(Object.fromEntries(CASES.map(fileOf)));

  const rules = CASES.map((_, index) => project.configOf("cursor").rules.find(({ name }) => name === `r${index}`));
  expect(rules).toMatchObject(CASES.map(([, , expected], index) => ({ ...expected, body: `Text ${index}.` })));
  expect(project.noticed("no-scope")).toHaveLength(2);
  expect(project.noticed("scope-respelt")).toMatchObject([{ path: ".claude/rules/r15.md" }]);
  expect(project.read(".cursor/rules/r6.mdc")).toContain("globs: src/*.ts,src/*.tsx\n");
  expect(project.read(".github/instructions/r6.instructions.md")).toContain('applyTo: "src/*.ts,src/*.tsx"');
  expect(project.header(".claude/rules/r6.md").paths).toEqual(["src/*.ts", "src/*.tsx"]);
});

test("a folder that Claude Code matches at any depth keeps that, where there is one deeper down", async () => {
  const project = await imported({ [CLAUDE]: markdown("paths: lib/**", "Text."), "web/lib/a.ts": "" });
  expect(project.header(".bylaw/rules/style.md").globs).toEqual(["**/lib/**"]);
});

test("a second or a displaced header gets a warning, and no text is lost", async () => {
  const project = await imported({
    [CURSOR]: "---\nglobs: a/**\n---\n---\ndescription: Second\n---\nBody one.\n",
    ".cursor/rules/late.mdc": "<!-- A note -->\n# Title\n---\nglobs: b/**\n---\nBody two.\n",
  });

  expect(project.configOf("cursor").rules).toMatchObject([
    { globs: ["b/**"], body: "<!-- A note -->\n# Title\n\nBody two." },
    { globs: ["a/**"], body: "---\ndescription: Second\n---\nBody one." },
  ]);
  expect(project.noticed("displaced-header")).toMatchObject([{ path: ".cursor/rules/late.mdc", line: 3 }]);
  expect(project.noticed("second-header")[0]).toMatchObject({ path: CURSOR, line: 4 });
});

test("dividers and template marks in a body stay text", async () => {
  const body = "---\n\nOne\n\n---\n\nUse $ARGUMENTS, {{x}} and <% process.exit(1) %>.";
  const project = await imported({
    "AGENTS.md": body,
    [CLAUDE]: `Top\n\n${body.replace("One", "Two").replace("Use", "Or")}`,
  });
  expect(project.alwaysOn("claude")).toBe(`${body}\nTop\n\n${body.replace("One", "Two").replace("Use", "Or")}`);
});

test.each([
  ["no final newline", (text) => text.trimEnd()],
  ["a byte order mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
])("files saved with %s give the same source", async (_, save) => {
  const files = {
    "CLAUDE.md": "# Café\n\n- One\n- Two\n",
    [CURSOR]: markdown("globs: *.ts", "Text."),
    ".claude/skills/ship/SKILL.md": markdown("description: Ships", "Ship it."),
    ".mcp.json": '{\n"mcpServers": { "db": { "command": "db" } }\n}\n',
    ".codex/agents/a.toml": 'name = "a"\ndescription = "A"\ndeveloper_instructions = """\nOne\nTwo\n"""\n',
    ".codex/rules/a.rules": 'prefix_rule(\n  pattern = ["rm"],\n  decision = "prompt",\n)\n',
  };
  const sourceOf = async (saved) => ({ ...(await imported(saved)).tree(".bylaw"), ".bylaw/lock.json": "" });
  const saved = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text)]));
  expect(await sourceOf(saved)).toEqual(await sourceOf(files));
});

test("one text under several names becomes one rule, and each agent keeps its scope and its own keys", async () => {
  const project = await imported({
    [CLAUDE]: "Use tabs.\n",
    ".cursor/rules/tabs.mdc": markdown("globs: src/**", "Use tabs."),
    [COPILOT]: markdown('applyTo: "**"\nexcludeAgent: code-review', "Use tabs."),
  });

  expect(Object.keys(project.tree(".bylaw/rules"))).toEqual([".bylaw/rules/style.md"]);
  expect(project.configOf("claude").rules).toMatchObject([{ activation: "always", native: {} }]);
  expect(project.configOf("cursor").rules).toMatchObject([{ globs: ["src/**"] }]);
  expect(project.header(COPILOT)).toEqual({ applyTo: "**", excludeAgent: "code-review" });
  expect(project.exists(".cursor/rules/tabs.mdc")).toBe(false);
  expect(project.outcomeOf(".cursor/rules/tabs.mdc")).toBe("merged");
});

test("two texts under one name are both kept, and no agent gets both", async () => {
  const project = await imported({ [CLAUDE]: "Tabs.\n", [CURSOR]: markdown("alwaysApply: true", "Spaces.") });

  expect(["claude", "cursor", "codex"].map(project.alwaysOn)).toEqual(["Tabs.", "Spaces.", "Tabs."]);
  expect(project.noticed("versions-differ")).toHaveLength(1);
});

test("nested rules are scoped to their folder", async () => {
  const project = await imported({
    "web/.cursor/rules/all.mdc": markdown("alwaysApply: true", "All."),
    "web/.cursor/rules/some.mdc": markdown("globs: src/*.ts,web/lib/**", "Some."),
    "app/[id]/.claude/rules/page.md": "Page.\n",
  });

  expect(project.configOf("cursor").rules.map(({ name, globs }) => [name, globs])).toEqual([
    ["app-[id]-page", ["app/\\[id\\]/**"]],
    ["web-all", ["web/**"]],
    ["web-some", ["web/src/*.ts", "web/lib/**"]],
  ]);
  expect(project.exists("web/.cursor")).toBe(false);
});

test("what is no rule, or cannot be read, stays where it is with the reason", async () => {
  const files = {
    ".claude/rules/README.md": "About these rules.\n",
    ".codex/rules/style.md": "Not a policy.\n",
    ".cursor/rules/notes.md": "Ignored by Cursor.\n",
    ".cursor/rules/up.mdc": markdown("globs: ../**", "Outside."),
    [CURSOR]: "---\nglobs: a/**\nNever closed.\n",
  };
  const project = await imported({ ...files, [CLAUDE]: markdown("paths: src/**", "Fine.") });

  expect(project.outputs()).toMatchObject(files);
  expect(Object.keys(files).map(project.outcomeOf)).toEqual(Array(5).fill("left"));
  expect(project.noticed("invalid-header")).toMatchObject([{ level: "warning", path: CURSOR, line: 1 }]);
  expect(project.header(".bylaw/rules/style.md").targets).toEqual(["claude", "codex", "copilot", "agents-md"]);
});

test("pages of one agent's always-on rules are not added to another's own instructions", async () => {
  const long = "A line of a long rule.\n".repeat(800);
  const project = await imported({ "AGENTS.md": "Mine.\n", "CLAUDE.md": "Yours.\n", [CLAUDE]: long });

  expect(project.alwaysOn("codex")).toBe("Mine.");
  expect(count(project.alwaysOn("copilot"), "A line")).toBe(800);
  expect(project.noticed("not-shared").map(({ target }) => target)).toEqual(["codex", "cursor"]);
});

test("Copilot keeps the scope of a text that it also read in Claude Code's folder", async () => {
  const project = await imported({ [CLAUDE]: "Tabs.\n", [COPILOT]: markdown("description: Style", "Tabs.") });
  expect(project.alwaysOn("copilot")).toBe("Tabs.");
});
