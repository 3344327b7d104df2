// Cursor cannot be run without an account. These hold its files to what its documentation and its users report.
import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { generatedFor, hooks, servers } from "./generated.ts";

const alone = (files) => generatedFor(["cursor"], files);

test("writes each mode of rule in a header that can be read line by line", () => {
  const headers = {
    "targets: [cursor]": "alwaysApply: true",
    'globs: ["**/*.{ts,tsx}", lib/]': "globs: **/*.ts,**/*.tsx,lib/**\nalwaysApply: false",
    "alwaysApply: false\ndescription: |\n  Two\n  lines": "description: Two lines\nalwaysApply: false",
    "alwaysApply: false\ndescription: 'Use: this'": 'description: "Use: this"\nalwaysApply: false',
    "alwaysApply: false": "alwaysApply: false",
    "globs: a/x[,]y.csv": "globs: a/x?y.csv\nalwaysApply: false",
    "globs: a/**, !a/b/**": "globs: a/**\nalwaysApply: false",
  };
  const rules = Object.keys(headers).map((header, at) => [`.bylaw/rules/r${at}.md`, markdown(header, "Text.")]);
  const project = generatedFor(["cursor", "codex"], Object.fromEntries(rules));
  const written = rules.map((_, at) => /^---\n(.*?)\n---\n/s.exec(project.read(`.cursor/rules/r${at}.mdc`))[1]);
  expect(written).toEqual(Object.values(headers));
  expect(project.notices).toEqual(["glob-widened rules/r5.md", "negated-glob rules/r6.md"]);
});

test("takes always-on rules, skills and commands from the shared places", () => {
  const project = alone({
    ".bylaw/rules/team.md": "Be brief.\n",
    ".bylaw/skills/deploy/SKILL.md": markdown("description: Deploys.", "Go."),
    ".bylaw/commands/db/add.md": "Add a table.\n",
  });
  const outputs = [".agents/skills/db-add/SKILL.md", ".agents/skills/deploy/SKILL.md", "AGENTS.md"];
  expect(Object.keys(project.outputs()).sort()).toEqual(outputs);
  expect(project.header(outputs[0])).toEqual({
    name: "db-add",
    description: "Add a table.",
    "disable-model-invocation": true,
  });
});

test("says what it will also find in other agents' folders", () => {
  const theirs = markdown("description: Theirs.\ntargets: [claude]", "Go.");
  const project = generatedFor(["cursor", "claude", "codex"], {
    ".bylaw/skills/all/SKILL.md": markdown("description: All.", "Go."),
    ".bylaw/skills/theirs/SKILL.md": theirs,
    ".bylaw/agents/theirs.md": theirs,
  });
  expect(project.notices).toEqual([
    "listed-twice skills/all/SKILL.md",
    "not-hidden agents/theirs.md",
    "not-hidden skills/theirs/SKILL.md",
  ]);
});

test("writes a subagent with no list of tools", () => {
  const project = alone({
    ".bylaw/agents/look.md": markdown("description: Looks.\nreadonly: true\ntools: Read", "Look."),
  });
  expect(project.header(".cursor/agents/look.md")).toEqual({ name: "look", description: "Looks.", readonly: true });
  expect(project.notices).toEqual(["unsupported-key agents/look.md"]);
});

test("spells variables with env:, and gives a remote server no type", () => {
  const url = "https://wiki.example.com";
  const project = alone(
    servers({
      db: { command: "db", args: ["${workspaceFolder}", "${MODE:-ro}"], env: { KEY: "${DB_KEY}" } },
      wiki: { url, headers: { Authorization: "Bearer ${WIKI}" } },
    }),
  );
  expect(project.json(".cursor/mcp.json").mcpServers).toEqual({
    db: { type: "stdio", command: "db", args: ["${workspaceFolder}", "${env:MODE}"], env: { KEY: "${env:DB_KEY}" } },
    wiki: { url, headers: { Authorization: "Bearer ${env:WIKI}" } },
  });
  expect(project.notices).toEqual(["unsupported-variable mcp.yaml"]);
});

test("writes flat hooks under a version, in its own names for events and tools", () => {
  const project = alone(
    hooks({
      userPromptSubmit: [{ command: "log", timeout: 5 }],
      preToolUse: [
        { matcher: "Bash|Edit|Write|Glob", command: "check" },
        { matcher: "mcp__db__query", command: "audit" },
      ],
      beforeShellExecution: [{ matcher: "git push", command: "guard", native: { cursor: { failClosed: true } } }],
    }),
  );
  expect(project.json(".cursor/hooks.json")).toEqual({
    version: 1,
    hooks: {
      beforeSubmitPrompt: [{ command: "log", timeout: 5 }],
      preToolUse: [
        { matcher: "Shell|Write", command: "check" },
        { matcher: "MCP:query", command: "audit" },
      ],
      beforeShellExecution: [{ matcher: "git push", command: "guard", failClosed: true }],
    },
  });
  expect(project.notices).toEqual(["matcher-widened hooks.yaml", "unsupported-tool hooks.yaml"]);
});
