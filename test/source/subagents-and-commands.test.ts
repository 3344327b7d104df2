import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { configsOf, names, problemsOf } from "./load-project.ts";

const subagent = (header) => markdown(`description: Reviews\n${header}`, "Review.");
const subagentWith = async (header) => (await configsOf({ "agents/review.md": subagent(header) })).claude.agents[0];

test("a subagent has every key of its header", async () => {
  const header =
    "name: UI/UX: review\ndisallowedTools: Write\nmodel: opus\neffort: high\nreadonly: true\nskills: a, b\nmcpServers: [db]";
  expect(await subagentWith(header)).toMatchObject({
    name: "review",
    title: "UI/UX: review",
    description: "Reviews",
    body: "Review.",
    disallowedTools: ["Write"],
    model: "opus",
    effort: "high",
    readonly: true,
    skills: ["a", "b"],
    mcpServers: ["db"],
  });
});

test.each([
  ["Read, Bash(git add *)", ["Read", "Bash(git add *)"]],
  ["Read Grep", ["Read", "Grep"]],
  ['[Read, "Bash(a, b)"]', ["Read", "Bash(a, b)"]],
  ["\n  - Read\n  - Grep", ["Read", "Grep"]],
  ["[]", []],
  ['"*"', undefined],
  ["", undefined],
])("tools: %j", async (written, tools) => {
  expect((await subagentWith(`tools: ${written}`)).tools).toEqual(tools);
});

test("tools in a form that Bylaw does not read are an error, never every tool", async () => {
  const files = { "agents/a.md": subagent("tools: { read: true, write: false }") };
  expect(await problemsOf(files)).toEqual(["error invalid-value agents/a.md:3"]);
});

test("the model inherit is no model", async () => {
  expect((await subagentWith("model: inherit")).model).toBeUndefined();
});

test("a README is neither a subagent nor a command, but /readme is a command", async () => {
  const { claude, notices } = await configsOf({
    "agents/README.md": "About",
    "commands/db/README.md": "About",
    "commands/readme.md": "Write it",
  });
  expect([claude.agents, names(claude.commands), notices]).toEqual([[], ["readme"], []]);
});

test("a command needs no header, keeps its subfolder, and is never evaluated", async () => {
  const body = "Add $ARGUMENTS, {{x}} and <% y %>. See @AGENTS.md.";
  const { cursor } = await configsOf({
    "bylaw.yaml": "version: 1\ntargets: [cursor]\nvariables: { x: 1 }",
    "commands/db/add.md": body,
    "commands/fix.md": markdown("name: /fix\nargument-hint: [a] <b>", "Fix"),
  });
  expect(cursor.commands).toMatchObject([
    { name: "db/add", body },
    { name: "fix", argumentHint: "[a] <b>" },
  ]);
});

test("names that would meet in an agent are errors", async () => {
  const files = {
    "agents/a.md": subagent("name: same"),
    "agents/b.md": subagent("name: same"),
    "agents/x-y.md": subagent(""),
    "agents/x/y.md": subagent(""),
    "commands/db/add.md": "Add",
    "skills/db-add/SKILL.md": markdown("description: Adds", "Add"),
  };
  expect(await problemsOf(files)).toEqual([
    "error name-collision agents/b.md:1",
    "error name-collision agents/x-y.md:1",
    "error name-collision commands/db/add.md:1",
  ]);
});
