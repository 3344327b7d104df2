import { expect, test } from "vitest";
import { markdown, settings } from "../support/project.ts";
import { configsOf, names, noticesOf, problemsOf, sourceProject } from "./load-project.ts";

const using = (more) => ({ "bylaw.yaml": settings(["claude", "codex"], more) });
const SKILL = markdown("description: A", "Text");
const SERVERS = "mcpServers: { a: { command: a }, b: { command: b } }";

test("version and targets are required", async () => {
  expect(await noticesOf({ "bylaw.yaml": "" })).toMatchObject([
    { level: "error", message: '"version" is missing' },
    { level: "error", message: '"targets" is missing' },
  ]);
});

test("a newer format is refused, and nothing else is said about it", async () => {
  expect(await problemsOf({ "bylaw.yaml": "version: 2\ntargetz: 3" })).toEqual(["error newer-format bylaw.yaml:1"]);
});

test("a bylaw.yml is pointed out", async () => {
  const files = { "bylaw.yaml": undefined, "bylaw.yml": settings() };
  expect(await noticesOf(files)).toMatchObject([{ code: "no-source", hint: "Rename bylaw.yml to bylaw.yaml." }]);
});

test.each(["[codex, claude, codex]", "claude, codex", "claude codex", "\n  - codex\n  - claude"])(
  "targets: %j",
  async (targets) => {
    const configs = await configsOf({ "bylaw.yaml": `version: "1"\ntargets: ${targets}` });
    expect(Object.keys(configs)).toEqual(["claude", "codex", "notices"]);
  },
);

test("exclude takes globs and folders, by target, down to one file of a skill", async () => {
  const { claude, codex, notices } = await configsOf({
    ...using('exclude:\n  default: [.bylaw/rules/old, "**/*.bak"]\n  codex: [skills/**, "!skills/b", mcp.yaml]'),
    "rules/new.md": "Text",
    "rules/old/a.md": "Text",
    "skills/a/SKILL.md": SKILL,
    "skills/a/x.bak": "",
    "skills/b/SKILL.md": SKILL,
    "mcp.yaml": SERVERS,
  });
  expect(notices).toEqual([]);
  expect([names(claude.rules), names(claude.skills), claude.skills[0].files]).toEqual([["new"], ["a", "b"], []]);
  expect([names(codex.rules), names(codex.skills), codex.mcpServers]).toEqual([["new", "old/a"], ["b"], []]);
});

test("an excluded file is not read, and a path that names nothing gets a warning", async () => {
  const files = { ...using("exclude: [rules/bad.md, rules/a]"), "rules/bad.md": "---\n", "rules/a.md": "Text" };
  expect(await noticesOf(files)).toMatchObject([{ code: "unmatched-exclude", hint: 'Did you mean "rules/a.md"?' }]);
});

test("types chooses kinds by target, and policy is one of them", async () => {
  const { claude, codex, notices } = await configsOf({
    ...using("types: { default: [rules, skills, agents, commands, mcp, hooks, policy], codex: [mcp] }"),
    "rules/a.md": "Text",
    "mcp.yaml": SERVERS,
  });
  expect([claude.rules.length, codex.rules.length, codex.mcpServers.length, notices]).toEqual([1, 0, 2, []]);
});

test("mcpServers opts in by name, and absent means all", async () => {
  const files = { ...using("mcpServers: { codex: [b, missing] }"), "mcp.yaml": SERVERS };
  const { claude, codex } = await configsOf(files);
  expect([names(claude.mcpServers), names(codex.mcpServers)]).toEqual([["a", "b"], ["b"]]);
  expect(await problemsOf(files)).toEqual(["warning unknown-server bylaw.yaml:3"]);
});

test("a server defined in bylaw.yaml is an error", async () => {
  expect(await problemsOf(using(SERVERS))).toEqual(["error invalid-value bylaw.yaml:3"]);
});

test("a variable keeps its type when it is the whole value, and never enters Markdown", async () => {
  const { claude, notices } = await configsOf({
    ...using("variables: { pm: pnpm, seconds: 5, dirs: [a/**, b/**], db: { port: 80 }, node: 20.10, none: null }"),
    "rules/a.md": markdown("description: {{pm}} rules\nglobs: {{dirs}}", "Run {{pm}}."),
    "hooks.yaml":
      "hooks:\n  stop:\n    - command: {{ pm }} test ${{ pm }} ${HOME}{{none}} # why\n      timeout: {{seconds}}",
    "mcp.yaml": 'mcpServers: { db: { command: a, args: ["{{db.port}}", "node@{{node}}"] } }',
  });
  expect(notices).toEqual([]);
  expect(claude).toMatchObject({
    rules: [{ description: "pnpm rules", globs: ["a/**", "b/**"], body: "Run {{pm}}." }],
    hooks: [{ command: "pnpm test ${{ pm }} ${HOME}", timeout: 5 }],
    mcpServers: [{ args: ["80", "node@20.10"] }],
  });
});

test("a misspelt variable is an error, and any other unknown one a warning", async () => {
  const files = {
    ...using("variables: { srcDir: src }"),
    "hooks.yaml": "hooks:\n  stop:\n    - command: docker ps --format {{.ID}} {{json}}",
    "rules/a.md": markdown("globs: {{srcDri}}/**", "Text"),
  };
  expect(await problemsOf(files)).toEqual([
    "warning unknown-variable hooks.yaml:3",
    "error unknown-variable rules/a.md:2",
  ]);
});

test("native goes into the agent's settings, and outputDirs moves its folder", () => {
  const more =
    'variables: { level: high }\nnative: { codex: { effort: "{{level}}" } }\noutputDirs: { claude: ./tools/claude/ }';
  const project = sourceProject({ ...using(more), "agents/a.md": SKILL });
  project.generate();
  expect(project.toml(".codex/config.toml").effort).toBe("high");
  expect([project.exists("tools/claude/agents/a.md"), project.exists(".claude")]).toEqual([true, false]);
});

test.each(["../out", "/tmp/out", "C:/out", ".", ".git/hooks", ".BYLAW/out"])(
  "outputs cannot go to %s",
  async (folder) => {
    expect(await problemsOf(using(`outputDirs: { claude: "${folder}" }`))).toEqual(["error unsafe-path bylaw.yaml:3"]);
  },
);

test.each(["flags", "files", "network", "gitHooks", "modes", "mode", "workspaces", "allowOutsideSandbox"])(
  "%s is not taken for a misspelling",
  async (key) => {
    expect((await noticesOf(using(`${key}:`))).filter(({ level }) => level === "error")).toEqual([]);
  },
);

test("ignoreNotices hides a warning, never an error", () => {
  const project = sourceProject({
    ...using("ignoreNotices: [unknown-key]"),
    "rules/a.md": markdown("color: red", "Text"),
  });
  expect(project.report("validate --strict")).toMatchObject({ status: 0, notices: [] });
  project.write({ ".bylaw/rules/a.md": markdown("glob: a", "Text") });
  expect(project.report("validate")).toMatchObject({ status: 1, notices: [{ code: "unknown-key" }] });
});
