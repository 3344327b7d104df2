import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { generatedFor, hooks, matching, servers } from "./generated.ts";

const alone = (files) => generatedFor(["copilot"], files);
const HOOKS = ".github/hooks/bylaw.json";

test("gives every instructions file an applyTo", () => {
  const project = generatedFor(["copilot", "codex"], {
    ".bylaw/rules/own.md": markdown("targets: [copilot]", "Own."),
    ".bylaw/rules/ui.md": markdown("globs: ui/*.{ts,tsx}\ndescription: |\n  Two\n  lines", "Ui."),
    ".bylaw/rules/root.md": markdown('globs: "*.toml"', "Root."),
  });
  expect(["own", "ui", "root"].map((name) => project.header(`.github/instructions/${name}.instructions.md`))).toEqual([
    { applyTo: "**" },
    { applyTo: "ui/*.ts,ui/*.tsx", description: "Two lines" },
    { applyTo: "*.toml" },
  ]);
  expect(project.notices).toEqual(["glob-widened rules/root.md"]);
});

test("hides skills and servers that it would find in Claude Code's files", () => {
  const project = generatedFor(["copilot", "claude"], {
    ".bylaw/skills/theirs/SKILL.md": markdown("description: Theirs.\ntargets: [claude]", "Go."),
    ...servers({ theirs: { command: "db", targets: ["claude"] } }),
  });
  const standIn = project.header(".github/skills/theirs/SKILL.md");
  expect(standIn).toMatchObject({ name: "theirs", "disable-model-invocation": true, "user-invocable": false });
  expect(project.json(".github/copilot/settings.json")).toEqual({ disabledMcpServers: ["theirs"] });
});

test("cuts a description that would fail the skill", () => {
  const project = alone({ ".bylaw/skills/long/SKILL.md": markdown(`description: ${"x".repeat(1025)}`, "Go.") });
  expect(project.header(".agents/skills/long/SKILL.md").description).toHaveLength(1024);
  expect(project.notices).toEqual(["long-description skills/long/SKILL.md"]);
});

test("turns a subagent's allowed and denied tools into one list", () => {
  const lists = {
    "": undefined,
    "tools: Read, Grep, Glob, mcp__db__query, mcp__wiki": ["read", "search", "db/query", "wiki/*"],
    "tools: Bash(git log *)": ["execute"],
    "readonly: true": ["execute", "read", "search", "agent", "web", "todo", "db/*"],
    "disallowedTools: Bash, Agent, mcp__db__drop": ["read", "edit", "search", "web", "todo"],
  };
  const agents = Object.keys(lists).map((key, at) => [
    `.bylaw/agents/a${at}.md`,
    markdown(`description: A.\n${key}`, "Go."),
  ]);
  const project = alone({ ...Object.fromEntries(agents), ...servers({ db: { command: "db" } }) });
  expect(agents.map((_, at) => project.header(`.github/agents/a${at}.agent.md`).tools)).toEqual(Object.values(lists));
  expect(project.notices).toEqual(["tool-widened agents/a2.md"]);
});

test("warns of a subagent that is too long", () => {
  const project = alone({ ".bylaw/agents/long.md": markdown("description: A.", "x".repeat(30_001)) });
  expect(project.notices).toEqual(["truncated agents/long.md"]);
});

test("gives VS Code the servers that ask for an input", () => {
  const env = { KEY: "${input:key}", OTHER: "${input:other}", MODE: "${MODE:-ro}", AT: "${workspaceFolder}" };
  const project = alone(
    servers({ asking: { command: "db", env }, plain: { command: "db" } }, [{ id: "key", description: "Key" }]),
  );
  expect(project.json(".vscode/mcp.json")).toEqual({
    inputs: [
      { type: "promptString", id: "key", description: "Key" },
      { type: "promptString", id: "other", description: "other", password: true },
    ],
    servers: { asking: { type: "stdio", command: "db", env: { ...env, MODE: "${env:MODE}" } } },
  });
  expect(Object.keys(project.json(".mcp.json").mcpServers)).toEqual(["plain"]);
  expect(project.notices).toEqual(["editor-only mcp.yaml", "unsupported-variable mcp.yaml"]);
});

test("says a plain matcher in its own tool names, and any other in Claude Code's too", () => {
  const spellings = {
    "Bash|Grep": "bash|powershell|grep|rg",
    "^(Edit|Write)$": "edit|apply_patch|create",
    mcp__db__query: "db-query",
    "Read|mcp__db": "view|db-.*|Read",
    "Write|mcp__db": "create|apply_patch|db-.*|Write|Edit",
    ".*": ".*",
  };
  const project = alone(matching(Object.keys(spellings)));
  expect(project.json(HOOKS).hooks.PreToolUse.map(({ matcher }) => matcher)).toEqual(Object.values(spellings));
  expect(project.notices).toEqual(["matcher-widened hooks.yaml"]);
});

test("says that a matcher which excludes tools may not hold", () => {
  expect(alone(matching(["^(?!Read$).+"])).notices).toEqual(["matcher-widened hooks.yaml"]);
});

test("writes flat hooks, and drops a matcher that the event would ignore", () => {
  const project = alone(
    hooks({
      sessionStart: [{ matcher: "startup", command: "greet", timeout: 5 }],
      permissionRequest: [{ matcher: "Write|mcp__db__query", command: "ask" }],
    }),
  );
  expect(project.json(HOOKS)).toMatchObject({ version: 1 });
  expect(project.json(HOOKS).hooks).toEqual({
    SessionStart: [{ type: "command", command: "greet", timeoutSec: 5 }],
    permissionRequest: [{ type: "command", matcher: "edit|db/query", command: "ask" }],
  });
  expect(project.notices).toEqual(["unsupported-matcher hooks.yaml"]);
});
