import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ALL_TARGETS, markdown } from "../support/project.ts";
import { generatedFor, hooks, matching, servers } from "./generated.ts";

const alone = (files) => generatedFor(["claude"], files);
const RULE = { ".bylaw/rules/team.md": "Be brief.\n" };

test("spells globs as a .gitignore would need them", () => {
  const spellings = {
    "src/**/*.{ts,tsx}": ["src/**/*.ts", "src/**/*.tsx"],
    "*.toml": ["/*.toml"],
    "lib/": ["/lib/**"],
    "**": ["**/*"],
    "src/api": ["src/api", "src/api/**"],
    "bin/*": ["bin/*", "!**/*/"],
    "!gen/skip/**, gen/**": ["gen/**/*", "!gen/skip/**/*", "!**/*/"],
  };
  const rules = Object.keys(spellings).map((globs, at) => [
    `.bylaw/rules/r${at}.md`,
    markdown(`globs: "${globs}"`, "A."),
  ]);
  const project = alone(Object.fromEntries(rules));
  expect(rules.map((_, at) => project.header(`.claude/rules/r${at}.md`).paths)).toEqual(Object.values(spellings));
});

test("alone, writes a rule with no header and no CLAUDE.md", () => {
  const project = alone(RULE);
  expect(Object.keys(project.outputs())).toEqual([".claude/rules/team.md"]);
  expect(project.header(".claude/rules/team.md")).toEqual({});
});

test("with the others, turns AGENTS.md off and hides from Copilot what is not for it", () => {
  const project = generatedFor(ALL_TARGETS, {
    ...RULE,
    ".bylaw/agents/own.md": markdown("description: Own.\ntargets: [claude]", "Go."),
    ...servers({ theirs: { command: "db", targets: ["copilot"] } }),
  });
  expect(project.read(".claude/CLAUDE.md")).toContain("`.claude/rules/`");
  expect(project.header(".claude/rules/team.md")).toEqual({ excludeAgent: "cloud-agent" });
  expect(project.header(".claude/agents/own.md")).toMatchObject({ "disable-model-invocation": true });
  expect(project.json(".claude/settings.json")).toEqual({ disabledMcpjsonServers: ["theirs"] });
});

test.each([
  [
    { "AGENTS.md": "Mine.\n", "web/AGENTS.md": "Mine.\n" },
    ["hidden-instructions AGENTS.md", "hidden-instructions web/AGENTS.md"],
  ],
  [{ "AGENTS.md": "Mine.\n", "CLAUDE.md": "Claude Code never read the other.\n" }, []],
  [{ "AGENTS.md": "<!-- Only a comment. -->\n" }, []],
  [{ "CLAUDE.md": "See @AGENTS.md\n" }, ["loaded-twice CLAUDE.md"]],
  [{ "CLAUDE.md": "Never write `@AGENTS.md`.\n" }, []],
  [{ ".claude/settings.json": "{ /* Mine. */ }\n" }, ["ignored-settings .claude/settings.json"]],
])("beside %j, says %j, on every run", (files, notices) => {
  const project = generatedFor(ALL_TARGETS, { ...RULE, ...files });
  expect(project.notices).toEqual(notices);
  expect(project.generate().notices).toHaveLength(notices.length);
});

test("writes a subagent, with readonly as denied tools and without another vendor's model", () => {
  const header = "description: Looks.\ntools: [Read, Bash(git log *)]\nreadonly: true\nmodel: gpt-5";
  const project = alone({ ".bylaw/agents/look.md": markdown(header, "Look.") });
  expect(project.header(".claude/agents/look.md")).toEqual({
    name: "look",
    description: "Looks.",
    tools: "Read, Bash(git log *)",
    disallowedTools: "Edit, Write, NotebookEdit",
  });
  expect(project.notices).toEqual(["foreign-model agents/look.md"]);
});

test("gives every server a type, and each variable its plain spelling", () => {
  const args = ["${env:A}", "${B:-b}", "${input:api-key}", "${workspaceFolder}/x"];
  const project = alone(servers({ db: { command: "db", args }, wiki: { url: "https://wiki.example.com" } }));
  expect(project.json(".mcp.json").mcpServers).toEqual({
    db: { type: "stdio", command: "db", args: ["${A}", "${B:-b}", "${API_KEY}", "./x"] },
    wiki: { type: "http", url: "https://wiki.example.com" },
  });
  expect(project.notices).toEqual(["editor-variable mcp.yaml", "input-as-variable mcp.yaml"]);
});

test("keeps matchers, but for one that names a whole server", () => {
  const project = alone(matching(["Edit|Write", "mcp__db__query", "mcp__db.*", "Edit|mcp__db"]));
  const matchers = project.json(".claude/settings.json").hooks.PreToolUse.map(({ matcher }) => matcher);
  expect(matchers).toEqual(["Edit|Write", "mcp__db__query", "mcp__db.*", "^(Edit|mcp__db__.*)$"]);
});

test.skipIf(process.platform === "win32")("a hook stands down when another target calls it", () => {
  const project = generatedFor(ALL_TARGETS, hooks({ stop: [{ command: "pwd" }] }));
  const [{ command }] = project.json(".claude/settings.json").hooks.Stop[0].hooks;
  const run = (env) => spawnSync("/bin/sh", ["-c", command], { env: { CLAUDE_PROJECT_DIR: project.root, ...env } });
  const replies = [{}, { CURSOR_PROJECT_DIR: "/" }, { COPILOT_PROJECT_DIR: "/" }].map((env) => `${run(env).stdout}`);
  expect(replies).toEqual([`${project.root}\n`, "{}\n", "{}\n"]);
});
