import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { configsOf, names, problemsOf } from "./load-project.ts";

test("a header value may differ by target, with a default, with none, or with null for none", async () => {
  const { claude, codex, cursor } = await configsOf({
    "rules/a.md": markdown("globs: { default: [a], claude: [b] }\npriority: { codex: high }", "Text"),
    "agents/a.md": markdown("description: A\nmodel:\n  default: opus\n  codex: null", "Text"),
  });
  expect(claude).toMatchObject({ rules: [{ globs: ["b"], priority: "medium" }], agents: [{ model: "opus" }] });
  expect(codex).toMatchObject({ rules: [{ globs: ["a"], priority: "high" }], agents: [{ model: undefined }] });
  expect(cursor).toMatchObject({ rules: [{ globs: ["a"], priority: "medium" }], agents: [{ model: "opus" }] });
});

test.each([
  ["{ default: a, claude: b }", { default: "a", claude: "b" }, { default: "a", claude: "b" }],
  ["{ default: { A: a }, claude: { B: b } }", { B: "b" }, { A: "a" }],
  ["{ A: { default: a, claude: b }, C: { claude: c } }", { A: "b", C: "c" }, { A: "a" }],
])("env: %s", async (env, forClaude, forCodex) => {
  const { claude, codex } = await configsOf({ "mcp.yaml": `mcpServers: { db: { command: a, env: ${env} } }` });
  expect([claude.mcpServers[0].env, codex.mcpServers[0].env]).toEqual([forClaude, forCodex]);
});

test("targets works on every kind", async () => {
  const header = (targets) => markdown(`description: A\ntargets: ${targets}`, "Text");
  const { claude, codex } = await configsOf({
    "rules/a.md": header("[claude]"),
    "rules/all.md": header('["*"]'),
    "rules/none.md": header("[]"),
    "skills/a/SKILL.md": header("claude"),
    "agents/a.md": header("cursor, claude"),
    "commands/b.md": header("[claude]"),
    "mcp.yaml": "mcpServers: { a: { command: a, targets: [claude] } }",
    "hooks.yaml": "hooks: { stop: [{ command: { claude: a }, targets: [claude] }] }",
  });
  const counts = (config) => ["skills", "agents", "commands", "mcpServers", "hooks"].map((kind) => config[kind].length);
  expect([names(claude.rules), counts(claude)]).toEqual([
    ["a", "all"],
    [1, 1, 1, 1, 1],
  ]);
  expect([names(codex.rules), counts(codex)]).toEqual([["all"], [0, 0, 0, 0, 0]]);
});

test("native keys reach their own agent only, and keep their numbers", async () => {
  const { claude, codex } = await configsOf({
    "agents/a.md": markdown("description: A\nnative: { claude: { color: red, top: 1.0 } }", "Text"),
  });
  expect([claude.agents[0].native, codex.agents[0].native]).toEqual([{ color: "red", top: 1 }, {}]);
});

test.each([
  ["targets: [cluade]", "error"],
  ["targets: [claude-code]", "error"],
  ["alwaysApply: { cluade: true }", "error"],
  ["native: { Claude: { a: 1 } }", "error"],
  ["targets: [other]", "warning"],
  ["globs: { other: [a] }", "warning"],
])("%s gets a %s, since a shared file may name agents that this project lacks", async (header, level) => {
  expect(await problemsOf({ "rules/a.md": markdown(header, "Text") })).toEqual([
    `${level} unknown-target rules/a.md:2`,
  ]);
});

test("a bad value is reported on its own target's line", async () => {
  const files = { "rules/a.md": markdown("priority:\n  default: low\n  codex: urgent", "Text") };
  expect(await problemsOf(files)).toEqual(["error invalid-value rules/a.md:4"]);
});

test("a required value must cover every target", async () => {
  await expect(
    configsOf({ "hooks.yaml": "hooks: { stop: [{ command: { claude: a, codex: b, copilot: c } }] }" }),
  ).rejects.toThrow('"command" has no value for cursor');
});
