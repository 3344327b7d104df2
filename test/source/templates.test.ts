import { expect, test } from "vitest";
import { ALL_TARGETS, markdown, settings } from "../support/project.ts";
import { configsOf, names, noticesOf, sourceProject } from "./load-project.ts";

const trusted = { trusted: true };
const template = (body, more = "") => markdown(`template: true${more}`, body);
const OTHERS = {
  "rules/always.md": "Always",
  "rules/scoped.md": markdown("globs: src/**", "Scoped"),
  "skills/ship/SKILL.md": markdown("description: Ships", "Ship"),
  "skills/ship/notes.md": "Notes",
  "agents/review.md": markdown("description: Reviews", "Review"),
  "commands/db/add.md": "Add",
};

async function expand(body, more = {}) {
  const configs = await configsOf({ ...OTHERS, "commands/a.md": template(body), ...more }, trusted);
  return Object.fromEntries(ALL_TARGETS.map((id) => [id, configs[id].commands[0].body]));
}

test("a template gets the target, the type, the settings and the variables, unescaped", async () => {
  const body = '<%= target %> <%= type %> <%= config.targets.length %> <%= pm %> <%= variables["a-b"] %> <%% {{pm}}';
  const more = { "bylaw.yaml": settings(ALL_TARGETS, 'variables: { pm: "<a & b>", a-b: 1 }') };
  expect((await expand(body, more)).codex).toBe("codex commands 4 <a & b> 1 <% {{pm}}");
});

test("every kind can be a template, but not the other files of a skill", async () => {
  const file = template("<%= type %>", "\ndescription: A");
  const files = { "rules/a.md": file, "skills/a/SKILL.md": file, "skills/a/b.md": file, "agents/a.md": file };
  expect((await configsOf(files, trusted)).claude).toMatchObject({
    rules: [{ body: "rules" }],
    skills: [{ body: "skills", files: [{ bytes: Buffer.from(file) }] }],
    agents: [{ body: "agents" }],
  });
});

test("each path helper names the file that this target gets", async () => {
  const calls = {
    'rulePath("always")': "Always",
    'rulePath("scoped")': "Scoped",
    'skillPath("ship")': "Ship",
    'skillPath("ship", "notes.md")': "Notes",
    'agentPath("review")': "Review",
    'commandPath("db/add")': "Add",
  };
  const body = Object.keys(calls)
    .map((call) => `<%= ${call} %>`)
    .join("\n");
  const project = sourceProject({ ...OTHERS, "commands/a.md": template(body) });
  project.generate("--trust");
  const [paths, outputs] = [await expand(body), project.outputs()];

  for (const id of ALL_TARGETS) {
    const contents = paths[id].split("\n").map((path) => outputs[path]);
    expect(contents).toEqual(Object.values(calls).map((text) => expect.stringContaining(text)));
  }
  expect(paths.claude).toMatch(/^(\.claude\/.*\n?){6}$/);
  expect(paths.cursor).toContain("AGENTS.md\n.cursor/rules/scoped.mdc");
});

test("the source path helpers name the files to edit", async () => {
  const body =
    '<%= [ruleSourcePath("always"), skillSourcePath("ship"), skillSourcePath("ship", "notes.md"), agentSourcePath("review"), commandSourcePath("db/add")] %>';
  const paths = [
    "rules/always.md",
    "skills/ship/SKILL.md",
    "skills/ship/notes.md",
    "agents/review.md",
    "commands/db/add.md",
  ];
  expect((await expand(body)).copilot.split(",")).toEqual(paths.map((path) => `.bylaw/${path}`));
});

test("mcpToolRef is in the agent's spelling", async () => {
  expect(await expand('<%= mcpToolRef("db", "query") %> <%= mcpToolRef("db") %>')).toMatchObject({
    claude: "mcp__db__query mcp__db__*",
    copilot: expect.stringMatching(/^db.query db.\*$/),
  });
});

test("mcpToolRef gives Codex underscores for hyphens", async () => {
  expect(await expand('<%= mcpToolRef("my-db", "run-query") %>')).toMatchObject({
    claude: "mcp__my-db__run-query",
    codex: "mcp__my_db__run_query",
  });
});

test("a template can include a file beside it", async () => {
  expect((await expand('<%- include(".part.md") %>', { "commands/.part.md": "For <%= target %>\r\n" })).cursor).toBe(
    "For cursor",
  );
});

test("a rule that expands to nothing is left out for that target", async () => {
  const { claude, codex } = await configsOf(
    { "rules/a.md": template('<% if (target === "claude") { %>\nText\n<% } %>') },
    trusted,
  );
  expect([claude.rules[0].body, names(codex.rules)]).toEqual(["Text", []]);
});

test.each([
  ["One\n<%= missing %>", 6, "missing is not defined"],
  ['\nOne\n\n<%= rulePath("scopd") %>', 8, 'Did you mean "scoped"?'],
  ["<% if ( %>", 5, "Unexpected token"],
  ["<%= 1", 5, "Could not find matching close tag"],
])("%j fails with its line and cause", async (body, line, words) => {
  const files = { ...OTHERS, "bylaw.yaml": settings(["claude"]), "rules/a.md": template(body) };
  const notices = await noticesOf(files, trusted);
  expect(notices).toMatchObject([
    { code: "invalid-template", path: ".bylaw/rules/a.md", line, message: expect.stringContaining(words) },
  ]);
  expect(notices[0].message).not.toMatch(/\n|bylaw-test/);
});
