import { expect, test } from "vitest";
import { configsOf, names, noticesOf, problemsOf } from "./load-project.ts";

const server = (fields) => ({ "mcp.yaml": `mcpServers:\n  db: ${fields}\n` });
const hook = (fields, event = "preToolUse") => ({ "hooks.yaml": `hooks:\n  ${event}:\n    - ${fields}\n` });

test.each([
  [
    '{ command: db, env: { KEY: "${KEY}" }, cwd: a }',
    { transport: "stdio", args: [], env: { KEY: "${KEY}" }, cwd: "a" },
  ],
  ["{ command: C:/Program Files/db.exe }", { command: "C:/Program Files/db.exe" }],
  ["{ url: https://a.test, args: [] }", { transport: "http", url: "https://a.test", headers: {} }],
  ['{ type: streamable-http, url: "${URL}" }', { transport: "http" }],
  ["{ type: sse, url: https://a.test, headers: { A: b } }", { transport: "sse", headers: { A: "b" } }],
  [
    '{ command: db, args: [80, 1.10, 007, 1e3, ""], env: { ID: 12345678901234567890, ON: true } }',
    { args: ["80", "1.10", "007", "1e3", ""], env: { ID: "12345678901234567890", ON: "true" } },
  ],
])("the server %s", async (fields, expected) => {
  expect(await configsOf(server(fields))).toMatchObject({ codex: { mcpServers: [expected] }, notices: [] });
});

test.each([
  ["{}", "error", "has no command and no url"],
  ["{ command: a, url: https://a.test }", "error", 'does not go with this "url"'],
  ["{ type: http, command: a }", "error", 'does not go with this "type"'],
  ["{ url: https://a.test, env: { A: b } }", "error", 'does not go with this "env"'],
  ["{ url: a.test }", "error", "not a web address"],
  ["npx db", "error", "must be a map"],
  ["{ command: a, env: [A=1] }", "error", "must be a map"],
  ["{ command: a, env: { A: ${B} } }", "error", "needs quotes"],
  ["{ command: npx -y db }", "warning", "without a shell"],
])("the server %s gets a %s", async (fields, level, words) => {
  expect(await noticesOf(server(fields))).toMatchObject([{ level, line: 2, message: expect.stringContaining(words) }]);
});

test("JSON may have comments, trailing commas, tabs, and servers in place of mcpServers", async () => {
  const json = `// Ours\n{\n\t"$schema": "x",\n\t/* Two\n\tlines */ "servers": {\n\t\t"wiki": { "url": "https://a.test/*b*/", }, // c\n\t},\n\t"mcpServers":{"db":{"command":"a\\/b"}},\n\t"inputs": [{ "id": "key" }],\n}`;
  expect(await configsOf({ "mcp.json": json })).toMatchObject({
    copilot: {
      mcpServers: [{ command: "a/b" }, { url: "https://a.test/*b*/", source: { line: 6, column: 3 } }],
      mcpInputs: [{ id: "key" }],
    },
    notices: [],
  });
});

test("servers and hooks may be spread over files, beside their programs", async () => {
  const { claude, notices } = await configsOf({
    ...server("{ command: db }"),
    "mcp/a.yml": "mcpServers: { a: { command: a } }",
    "mcp/team/b.jsonc": '{ "mcpServers": { "b": { "command": "b" } } }',
    "mcp/empty.yaml": "# Nothing yet\n",
    "hooks/1.yaml": "hooks: { stop: [{ command: one }] }",
    "hooks/2.json": '{ "hooks": { "Stop": [{ "command": "two" }, { "command": "one" }] } }',
    "hooks/check.sh": "exit 0",
    "hooks/package.json": '{ "type": "module" }',
  });
  expect(notices).toEqual([]);
  expect(names(claude.mcpServers)).toEqual(["a", "b", "db"]);
  expect(claude.hooks.map(({ command }) => command)).toEqual(["one", "two"]);
});

test("two files of one layer cannot define one server", async () => {
  const files = { ...server("{ command: a }"), "mcp/more.yaml": "mcpServers: { DB: { command: b } }" };
  expect(await problemsOf(files)).toEqual(["error name-collision mcp.yaml:2"]);
});

test("YAML anchors and merge keys work", async () => {
  const { claude } = await configsOf({
    "mcp.yaml": "mcpServers:\n  a: &a { command: x, args: [1] }\n  b: { <<: *a, args: [2] }",
  });
  expect(claude.mcpServers[1]).toMatchObject({ name: "b", command: "x", args: ["2"] });
});

test.each([
  ["{ matcher: Edit|Write, command: a, timeout: 10 }", { matcher: "Edit|Write", command: "a", timeout: 10 }],
  ['{ matcher: "*", type: command, command: a, timeout: "5" }', { matcher: undefined, timeout: 5 }],
  ["command: |\n        one\n        {{ two }}: x\n      timeout: 1.0", { command: "one\n{{ two }}: x", timeout: 1 }],
])("the hook %j", async (fields, expected) => {
  expect((await configsOf(hook(fields, "PreToolUse"))).claude.hooks).toMatchObject([
    { event: "preToolUse", ...expected },
  ]);
});

test.each([
  ["check.sh", "error invalid-value"],
  ["{ matcher: Bash }", "error missing-key"],
  ["{ command: a, timeout: 10s }", "error invalid-value"],
  ["{ command: a, timeout: -1 }", "error invalid-value"],
  ['{ command: a, matcher: "*.ts" }', "error invalid-value"],
  ["{ command: a, type: prompt }", "error invalid-value"],
  ["{ command: a, matcher: Edit|bash }", "warning unknown-tool"],
])("the hook %s gets %s", async (fields, problem) => {
  expect(await problemsOf(hook(fields))).toEqual([`${problem} hooks.yaml:3`]);
});

test("an agent's own event passes, a misspelt one is an error, and any other a warning", async () => {
  const eventProblems = (event) => problemsOf(hook("command: a", event));
  expect(await eventProblems("beforeShellExecution")).toEqual([]);
  expect(await eventProblems("preTooluse")).toEqual(["error unknown-event hooks.yaml:2"]);
  expect(await eventProblems("onLunch")).toEqual(["warning unknown-event hooks.yaml:2"]);
});

test.each([
  [{ "mcp.yaml": "db: { command: a }" }, 'under a line "mcpServers:"'],
  [{ "hooks.yaml": "stop: [{ command: a }]" }, 'under a line "hooks:"'],
  [hook("{ matcher: Bash, hooks: [{ command: a }] }"), "directly under its event"],
])("%j is told where things go", async (files, words) => {
  expect(await noticesOf(files)).toContainEqual(expect.objectContaining({ hint: expect.stringContaining(words) }));
});
