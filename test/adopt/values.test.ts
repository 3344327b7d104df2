import { expect, test } from "vitest";
import { markdown, settings } from "../support/project.ts";
import { adoptAll, adoptExactly, change, generated, refusalOf } from "./adopting.ts";

const RULE = "rules/a.md";
const AGENT = "agents/a.md";
const SKILL = "skills/a/SKILL.md";

test.each([
  [
    RULE,
    "# Why.\nglobs: **/*.ts\npriority: low",
    ".cursor/rules/a.mdc",
    ".ts",
    ".tsx",
    '# Why.\nglobs: "**/*.tsx"\npriority: low',
  ],
  [
    RULE,
    'paths: ["a/b/**"] # Ours',
    ".claude/rules/a.md",
    "a/b/**",
    "a/b/**\n  - c/d/**",
    'paths: ["a/b/**", "c/d/**"] # Ours',
  ],
  [
    RULE,
    "globs: **/*.ts",
    ".github/instructions/a.instructions.md",
    "applyTo",
    "description: TS\napplyTo",
    "globs: **/*.ts\ndescription: TS",
  ],
  [
    SKILL,
    "description: Use when: x\nlicense: MIT",
    ".claude/skills/a/SKILL.md",
    "MIT",
    "ISC",
    "description: Use when: x\nlicense: ISC",
  ],
  [SKILL, "description: A\nlicense: MIT", ".claude/skills/a/SKILL.md", "license: MIT\n", "", "description: A"],
  [
    AGENT,
    "description: A\ntools: Read, Grep",
    ".claude/agents/a.md",
    "Grep",
    "Bash",
    "description: A\ntools: Read, Bash",
  ],
  [
    AGENT,
    "description: A",
    ".claude/agents/a.md",
    "name: a",
    "name: a\ncolor: red",
    "description: A\nnative:\n  claude:\n    color: red",
  ],
  [AGENT, "description: A\neffort: low", ".codex/agents/a.toml", '"low"', '"high"', "description: A\neffort: high"],
  [
    AGENT,
    "description: A\nmodel: { claude: opus, codex: gpt-5 }",
    ".claude/agents/a.md",
    "opus",
    "haiku",
    'description: A\nmodel: { claude: "haiku", codex: gpt-5 }',
  ],
  [
    AGENT,
    "description: A\nmodel: opus",
    ".codex/agents/a.toml",
    'name = "a"',
    'name = "a"\nmodel = "gpt-5"',
    "description: A\nmodel:\n  default: opus\n  codex: gpt-5",
  ],
  [
    AGENT,
    "description:\n  default: A\n  codex: B",
    ".cursor/agents/a.md",
    "description: A",
    "description: C",
    "description:\n  default: A\n  codex: B\n  cursor: C",
  ],
])("a key of %s (%j) follows %s", async (source, header, output, from, to, expected) => {
  const project = change(await generated({ [source]: markdown(header, "Text.") }), output, from, to);
  await adoptAll(project);
  expect(project.read(`.bylaw/${source}`)).toBe(markdown(expected, "Text."));
});

test("a rule with no header gets one for its new scope", async () => {
  const project = await generated({ "bylaw.yaml": settings(["claude"]), [RULE]: "Text.\n" });
  project.edit(".claude/rules/a.md", (text) => `---\npaths:\n  - src/api/**\n---\n\n${text}`);
  await adoptExactly(project, ".claude/rules/a.md");
  expect(project.read(`.bylaw/${RULE}`)).toBe(markdown("globs:\n  - src/api/**", "Text."));
});

test("a change to Copilot's coarser tools gives no other agent more", async () => {
  const project = await generated({ [AGENT]: markdown("description: A\ntools: [Grep]", "Text.") });
  const claudes = project.read(".claude/agents/a.md");
  await adoptExactly(
    change(project, ".github/agents/a.agent.md", "- search", "- search\n  - execute"),
    ".github/agents/a.agent.md",
  );
  expect(project.read(".claude/agents/a.md")).toBe(claudes);
});

const SERVERS = `# Ours
mcpServers:
  db:
    command: db-mcp # Pinned
    args: [--port, "{{port}}", --safe]
    env:
      KEY: \${DB_KEY}
      LOG: info
  wiki: { url: "https://wiki.example.com" }
`;
const withServers = () =>
  generated({ "bylaw.yaml": settings(undefined, "variables: { port: '5432' }"), "mcp.yaml": SERVERS });

test.each([
  [".mcp.json", '"info"', '"debug"', "LOG: info", "LOG: debug"],
  [".mcp.json", "--safe", "--fast", "--safe", '"--fast"'],
  [".cursor/mcp.json", "env:DB_KEY", "env:OTHER", "${DB_KEY}", '"${OTHER}"'],
  [".codex/config.toml", '"db-mcp"', '"db2"', "db-mcp", "db2"],
])("an edit of a server in %s changes only that value (%s)", async (output, from, to, written, expected) => {
  const project = await withServers();
  if (output.endsWith(".toml")) {
    // Codex takes a variable only under its own name.
    await adoptAll(change(project, ".mcp.json", "${DB_KEY}", "${KEY}"));
  }
  const before = project.read(".bylaw/mcp.yaml");
  await adoptExactly(change(project, output, from, to), output);
  expect(project.read(".bylaw/mcp.yaml")).toBe(before.replace(written, () => expected));
});

test.each([
  ["the variable {{port}}", "5432", "5433"],
  ["a secret in env.KEY", "${DB_KEY}", "hunter2hunter2"],
  ["would have an error", "https://wiki", "wiki"],
])("a server is not adopted for %s", async (reason, from, to) => {
  expect(await refusalOf(change(await withServers(), ".mcp.json", from, to))).toContain(reason);
});

test.each([
  ["would be lost", "description: A", ".claude/agents/a.md", "name: a", "name: a # Short"],
  ["gives exactly this", "description: A\nreadonly: true", ".claude/agents/a.md", "Edit, Write, ", ""],
])("a header is not adopted where the reason is: %s", async (reason, header, output, from, to) => {
  const project = await generated({ [AGENT]: markdown(header, "Text.") });
  expect(await refusalOf(change(project, output, from, to))).toContain(reason);
});

test("an agent's own setting goes back under native", async () => {
  const native = "native:\n  codex:\n    model_reasoning_effort: high\n";
  const project = await generated({ "bylaw.yaml": settings(["codex"], native) });
  await adoptExactly(change(project, ".codex/config.toml", "high", "low"), ".codex/config.toml");
  expect(project.read(".bylaw/bylaw.yaml")).toBe(settings(["codex"], native.replace("high", "low")));
});
