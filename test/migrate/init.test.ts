import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { json, toolProject } from "./read-tool.ts";

const holdersOf = (project, text) =>
  Object.entries(project.tree()).flatMap(([path, content]) => (content.includes(text) ? path : []));

test("init takes over from rulesync: one copy of each text, nothing lost, and a way back", () => {
  const server = { command: "db-mcp", env: { API_KEY: "hunter2hunter2" } };
  const references =
    "Please also reference the following rules as needed:\n\nrules[1]:\n  - path: @.codex/memories/api.md\n";
  const project = toolProject({
    "rulesync.jsonc": json({ targets: ["claudecode", "codexcli", "copilot"], features: ["*"] }),
    ".rulesync/rules/root.md": markdown("root: true", "Use pnpm."),
    ".rulesync/rules/api.md": markdown('globs: ["src/api/**"]', "Validate input."),
    ".rulesync/subagents/scout.md": markdown("name: scout\ndescription: Looks", "Look."),
    ".rulesync/mcp.json": json({ mcpServers: { db: server } }),
    "CLAUDE.md": "Use pnpm.\n",
    "AGENTS.md": `${references}\nIn CI too: Use pnpm.\n\nUse pnpm.\n`,
    ".codex/memories/api.md": "Validate input.\n",
    ".claude/rules/api.md": markdown("paths: [src/api/**]", "Validate input.\n\nAnd output."),
    ".github/agents/scout.md": markdown("name: scout\ndescription: Looks\ntools: [agent/runSubagent]", "Look."),
    ".mcp.json": json({ mcpServers: { db: server } }),
  });
  const before = project.tree();
  const { status, files } = project.report("init --yes");
  expect(status).toBe(0);
  expect(files.map(({ path }) => path)).toEqual(expect.arrayContaining(Object.keys(before)));

  const inSource = (text) => holdersOf(project, text).filter((path) => path.startsWith(".bylaw/"));
  expect(inSource("Validate input.")).toEqual([".bylaw/rules/api.md"]);
  expect(inSource("And output.")).toHaveLength(1);
  expect(inSource("In CI too: Use pnpm.")).toHaveLength(1);
  expect(holdersOf(project, "Please also")).toEqual([]);
  expect(holdersOf(project, "hunter2").sort()).toEqual([".mcp.json", ".rulesync/mcp.json"]);
  expect(project.header(".github/agents/scout.agent.md").tools).toEqual(["agent/runSubagent"]);

  expect(project.bylaw("check").status).toBe(0);
  expect(project.report("import --from rulesync").changes).toEqual([]);
  project.bylaw("revert --last");
  expect(project.tree()).toEqual(before);
});

test("Codi's flags are enforced after init", () => {
  const project = toolProject({
    ".codi/codi.yaml": "agents: [claude-code]\n",
    ".codi/flags.yaml": "allow_force_push: { mode: enforced, value: false, locked: true }\n",
  });
  expect(project.report("init --yes").status).toBe(0);
  expect(project.read(".bylaw/bylaw.yaml")).toMatch(/allowForcePush:\s+value: false\s+locked: true/);
  expect(project.bylaw("policy explain -- git push --force").stdout).toContain("forbidden");
});

test("a template of universal-ai-config waits for consent, and then gives each agent its text", () => {
  const project = toolProject({
    "universal-ai-config.config.ts": 'export default { targets: ["claude"], variables: { tool: "pnpm" } };\n',
    ".universal-ai-config/instructions/a.md": "Install with <%= tool %> in <%= target %>.\n",
  });
  expect(project.report("init --yes").notices).toContainEqual(expect.objectContaining({ code: "unmigrated-template" }));
  expect(project.report("import --trust --from uac").status).toBe(0);
  expect(project.read(".claude/rules/a.md")).toContain("Install with pnpm in claude.");
});
