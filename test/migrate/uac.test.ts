import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { json, readTool } from "./read-tool.ts";

const FOLDER = ".universal-ai-config";
const SERVERS = {
  [`${FOLDER}/mcp/all.json`]: json({
    mcpServers: { db: { command: "db-mcp", args: "{{dbArgs}}" }, wiki: { url: "https://wiki.example.com" } },
  }),
};

test("a config of plain values is read without being run", async () => {
  const { settings, headers, servers, project } = await readTool({
    "universal-ai-config.config.ts": `import { writeFileSync } from "node:fs";
import { defineConfig } from "universal-ai-config";
writeFileSync(new URL("ran", import.meta.url), "");

export default defineConfig({
  // Only these.
  targets: ['claude', "cursor"],
  variables: { dbArgs: ["--safe"] },
  exclude: { cursor: ["agents/**"], default: [] },
  mcp: { forceOptIn: { cursor: true }, mcpServers: ["wiki"] },
});
`,
    ...SERVERS,
    [`${FOLDER}/instructions/api.md`]: markdown("description: { default: API, cursor: REST }\nglobs: api/**", "API."),
    [`${FOLDER}/skills/ship/SKILL.md`]: markdown(
      "description: Ships\ndisableAutoInvocation: true\nforkContext: true",
      "Go.",
    ),
    [`${FOLDER}/agents/scout.md`]: markdown("description: Looks\nmodel: { claude: haiku }", "Look."),
  });
  expect(project.exists("ran")).toBe(false);
  expect(settings).toEqual({ targets: ["claude", "cursor"], variables: { dbArgs: ["--safe"] } });
  expect(headers("rule").api).toMatchObject({ description: { claude: "API", cursor: "REST" }, globs: "api/**" });
  expect(headers("skill").ship).toEqual({
    description: "Ships",
    "disable-model-invocation": true,
    native: { claude: { context: "fork" } },
  });
  expect(headers("agent").scout).toEqual({ description: "Looks", model: "haiku", targets: ["claude"] });
  expect(servers).toEqual({
    db: { command: "db-mcp", args: ["--safe"], targets: ["claude"] },
    wiki: { url: "https://wiki.example.com" },
  });
});

test.each([false, true])("any other config runs only with consent (%s)", async (trusted) => {
  const config = `import { writeFileSync } from "node:fs";
writeFileSync(new URL("ran", import.meta.url), "");
export default { targets: ["claude"], variables: { dbArgs: "a b".split(" ") } };
`;
  const { project, servers, warnings } = await readTool(
    { "universal-ai-config.config.mjs": config, ...SERVERS },
    { trusted },
  );
  expect(project.exists("ran")).toBe(trusted);
  expect(servers.db).toEqual(trusted ? { command: "db-mcp", args: ["a", "b"] } : undefined);
  expect(warnings).toEqual(trusted ? [] : ["unread-config universal-ai-config.config.mjs"]);
});

test("a template gets Bylaw's helpers, with consent, and its output is still known", async () => {
  const files = {
    [`${FOLDER}/instructions/a.md`]: "Read <%= instructionPath('b') %> in <%= instructionTemplatePath() %> first.\n",
    [`${FOLDER}/instructions/b.md`]: "Plain.\n",
    [`${FOLDER}/instructions/c.md`]: "See <%= skillPath('missing') %>.\n",
    ".claude/rules/a.md": "Read .claude/rules/b.md in .universal-ai-config/instructions first.\n",
  };
  const { headers, bodies, outputs, left } = await readTool(files, { trusted: true });
  expect(headers("rule")).toEqual({ a: { template: true }, b: {} });
  expect(bodies("rule").a).toBe(`Read <%= rulePath('b') %> in <%= ".bylaw/rules" %> first.`);
  expect(outputs).toEqual([".claude/rules/a.md"]);
  expect(left[`${FOLDER}/instructions/c.md`]).toContain("skillPath('missing')");
  expect((await readTool(files)).headers("rule")).toEqual({ b: {} });
});

test("a hook is only for the agents that have a command for it", async () => {
  const hook = { command: { cursor: "lint" }, args: ["two words"], matcher: "Write" };
  const { all } = await readTool({ [`${FOLDER}/hooks/lint.json`]: json({ hooks: { postToolUse: [hook] } }) });
  expect(all("hook").map(({ hook }) => hook)).toEqual([
    { matcher: "Write", command: "lint 'two words'", targets: ["cursor"], raw: true },
  ]);
});
