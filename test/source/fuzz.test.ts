import fc from "fast-check";
import { expect, test } from "vitest";
import { BylawError } from "../../packages/core/src/index.ts";
import { markdown } from "../support/project.ts";
import { renderProject, sourceProject } from "./load-project.ts";

const SAMPLES = {
  "bylaw.yaml":
    "version: 1\ntargets: [claude, codex, cursor, copilot]\nvariables: { a: [x], b: { c: 1 } }\nexclude: { default: [], codex: [skills/**] }\ntypes: [rules, agents, mcp]\nmcpServers: [db]\nextends: []\nnative:\n  codex: { a: 1 }\noutputDirs: { claude: .claude }\n",
  "bylaw.local.yaml": "ignoreNotices: [a]\nnative:\n  claude: { a: 1 }\nvariables: { a: 2 }\n",
  "rules/a.md": markdown(
    "description: Use when: x\nglobs: **/*.{ts,tsx}, lib/**\nlanguage: [go]\npriority: { default: low, codex: high }",
    "Text",
  ),
  "skills/a/SKILL.md": markdown(
    "name: a\ndescription: >-\n  Text\nmetadata: { a: 1 }\nallowed-tools: [Read]\ntargets: [claude]",
    "Text",
  ),
  "agents/a.md": markdown(
    "description: A\ntools: Read, Bash(git *)\nmodel: opus\nnative: { claude: { a: 1 } }",
    "Text",
  ),
  "commands/b.md": markdown("argument-hint: [a] <b>\ndescription: A", "Fix $ARGUMENTS"),
  "mcp.yaml":
    'mcpServers:\n  db: &x\n    command: a\n    args: [a, 1]\n    env: { A: "${B}" }\n  other: *x\ninputs: [{ id: a }]\n',
  "mcp.json": '{ // a\n  "servers": { "db": { "url": "https://a.test", "headers": { "A": "b" } } }\n}',
  "hooks.yaml":
    "hooks:\n  preToolUse:\n    - matcher: Bash\n      command: a\n      timeout: 10\n  stop: { command: b }\n",
};

const PIECES = [
  ..."\n\t\r\0 :,-#*&!|>?%@`'\"\\[]{}()/\u00a0\u2028\ufeff",
  ...["\n---\n", ": ", "\n  ", "- ", "<<: ", "&x ", "*x", "!!binary ", "!!set ", "../", "/*", "{{a}}", '"{{b}}"'],
  ...[
    "null",
    "true",
    "-1",
    "1e999",
    ".nan",
    "[]",
    "{}",
    "[[a]]",
    "[null]",
    "{ default: {} }",
    "{ claude: [] }",
    '"\\0"',
  ],
  ...["__proto__", "constructor", "default", "targets"],
];
const edit = fc.record({ at: fc.nat(200), removed: fc.nat(2), inserted: fc.constantFrom("", ...PIECES) });

/** Edits whole words and bracketed values, so that many results are still YAML and reach the later checks. */
function mutate(text, edits) {
  const tokens = text.match(/\[[^\]]*\]|\{ [^{}]*\}|[\w-]+|./gs);
  for (const { at, removed, inserted } of edits) tokens.splice(at % (tokens.length + 1), removed, inserted);
  return tokens.join("");
}

test.each(Object.entries(SAMPLES))("a damaged %s is read, or refused with file, line and fix", async (path, sample) => {
  const project = sourceProject({});
  const outcomes = new Set();
  async function isReadOrRefused(edits) {
    const error = await renderProject(project.write({ [`.bylaw/${path}`]: mutate(sample, edits) })).then(
      () => undefined,
      (thrown) => thrown,
    );
    outcomes.add(error ? "refused" : "read");
    if (error && !(error instanceof BylawError)) throw error;
    for (const notice of error?.notices.filter(({ level }) => level === "error") ?? []) {
      expect(notice).toMatchObject({ path: expect.any(String), line: expect.any(Number), hint: expect.any(String) });
    }
  }
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
  await fc.assert(fc.asyncProperty(edits, isReadOrRefused), { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
  expect([...outcomes].sort()).toEqual(["read", "refused"]);
});
