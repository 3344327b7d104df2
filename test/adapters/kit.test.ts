import { describe, expect, test } from "vitest";
import claude from "../../packages/adapter-claude/src/index.ts";
import codex from "../../packages/adapter-codex/src/index.ts";
import copilot from "../../packages/adapter-copilot/src/index.ts";
import cursor from "../../packages/adapter-cursor/src/index.ts";
import { contractTests } from "../../packages/core/src/testing/index.ts";

describe.each([claude, codex, cursor, copilot])("$name", (adapter) => {
  for (const { name, run } of contractTests(adapter)) test(name, run);
});

describe("the suite fails an adapter that", () => {
  const altered = (alter) => ({
    generate(config, context) {
      const { files, notices } = cursor.generate(config, context);
      return { files: files.map((file) => (file.kind === "file" ? { ...file, ...alter(file) } : file)), notices };
    },
  });
  let count = 0;
  const unquoted = ({ content }) => ({ content: content.replace(/^description: "(.*)"$/m, "description: $1") });
  const claimsEffort = { capabilities: { ...cursor.capabilities, agents: { keys: ["effort"] } } };

  test.each([
    ["is not deterministic", altered(({ content }) => ({ content: content + count++ })), "gives the same result"],
    ["strays from its paths", altered(({ path }) => ({ path: `other/${path}` })), "writes only in the places"],
    ["claims too much", claimsEffort, "subagent key effort"],
    ["drops a rule", altered(() => ({ content: "" })), "honest about rules with globs"],
    ["forgets to quote", altered(unquoted), "awkward text in a subagent"],
    ["imports nothing", { import: () => ({ items: [], left: [] }) }, "imports what it generated"],
  ])("%s", async (_, change, title) => {
    const { run } = contractTests({ ...cursor, ...change }).find(({ name }) => name.includes(title));
    await expect(run()).rejects.toThrow();
  });
});
