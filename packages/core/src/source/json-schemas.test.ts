import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { noticesOf } from "../../../../test/source/load-project.ts";
import { markdown } from "../../../../test/support/project.ts";
import { jsonSchemas } from "./json-schemas.ts";

const pathOf = (name) => `../../schemas/${name}.json`;

// To rewrite the files: vitest run --update json-schemas
test.each(Object.entries(jsonSchemas()))("schemas/%s.json is current", async (name, schema) => {
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(pathOf(name));
});

const BASE = "version: 1\ntargets: [claude, codex]\n";
const SAMPLES = {
  bylaw: {
    path: "bylaw.yaml",
    good: [
      `${BASE}outputs: ignored\nvariables: { a: [1] }\nignoreNotices:`,
      `${BASE}types: [rules, policy]\nexclude: { default: [], codex: ["skills/*/x"] }\nmcpServers: { codex: [] }`,
      `${BASE}native: { codex: { a: 1 } }\noutputDirs: { claude: .claude }`,
      "version: 1\ntargets: claude",
    ],
    bad: [
      `${BASE}output: ignored`,
      `${BASE}outputs: { claude: ignored }`,
      `${BASE}types: [rulez]`,
      `${BASE}native: { codex: 1 }`,
      "version: 2",
    ],
  },
  mcp: {
    path: "mcp.yaml",
    good: [
      "mcpServers: { db: { command: db, args: [-p, 80], env: { A: 1, B: { default: x, codex: y } }, targets: [codex] } }",
      "servers: { wiki: { url: { default: https://a.test, codex: https://b.test } } }\ninputs: [{ id: key, password: true }]",
      "mcpServers: { db: { command: db, env: { default: { A: b }, claude: { A: c } } } }",
    ],
    bad: [
      "mcpServers: { db: {} }",
      "mcpServers: { db: { command: a, url: https://a.test } }",
      "mcpServers: { a b: { command: a } }",
      "mcpServers: { db: { command: a, env: [A] } }",
      "mcpServers: { db: { command: a, type: ftp } }",
      "inputs: [{ name: key }]",
    ],
  },
  hooks: {
    path: "hooks.yaml",
    good: [
      "hooks: { preToolUse: [{ matcher: Bash, command: a, timeout: { default: 5, codex: 9 } }] }",
      'hooks: { Stop: { command: a, timeout: "{{seconds}}" } }',
    ],
    bad: [
      "hooks: { stop: [{ matcher: a }] }",
      "hooks: { stop: [a] }",
      "hooks: { stop: [{ command: a, timeout: 0 }] }",
      "stop: []",
    ],
  },
  rule: {
    path: "rules/a.md",
    good: [
      "globs: a/**, b/**\ndescription:",
      "paths: [a]\npriority: { default: low, claude: high }",
      "language: go\nalwaysApply: false",
    ],
    bad: [
      "glob: a",
      "priority: urgent",
      "priority: { claude: urgent }",
      "language: [golang]",
      "targets: { claude: a }",
    ],
  },
  skill: {
    path: "skills/a/SKILL.md",
    good: [
      "description: a\nversion: 2\nallowed-tools: [Read]\nmetadata: { a: 1 }",
      "description: { default: a, codex: b }",
    ],
    bad: ["name: a", "description:", "description: a\nuser-invocable: perhaps"],
  },
  agent: {
    path: "agents/a.md",
    good: [
      "description: a\ntools: Read, Grep\nmodel: { claude: opus, codex: null }\nnative: { claude: { color: red } }",
    ],
    bad: ["model: opus", "description: a\nreadonly: 3", "description: a\ntool: Read"],
  },
  command: {
    path: "commands/a.md",
    good: ['argument-hint: "[a]"\ntemplate: false'],
    bad: ["argumentHint: a", "template: [a]"],
  },
};

describe.each(Object.entries(SAMPLES))("the %s schema agrees with Bylaw", (name, { path, good, bad }) => {
  async function verdicts(sample) {
    const schema = JSON.parse(readFileSync(new URL(pathOf(name), import.meta.url), "utf8"));
    const notices = await noticesOf({
      "bylaw.yaml": `${BASE}variables: { seconds: 5 }`,
      [path]: path.endsWith(".md") ? markdown(sample, "Text") : sample,
    });
    return { schema: new Ajv({ allowUnionTypes: true }).validate(schema, parse(sample)), bylaw: notices.length === 0 };
  }

  test.each(good)("on %j, which is valid", async (sample) => {
    expect(await verdicts(sample)).toEqual({ schema: true, bylaw: true });
  });
  test.each(bad)("on %j, which is not", async (sample) => {
    expect(await verdicts(sample)).toEqual({ schema: false, bylaw: false });
  });
});
