import { expect, test } from "vitest";
import { markdown } from "../support/project.ts";
import { json, readTool } from "./read-tool.ts";

const config = (more = {}) => ({
  "rulesync.jsonc": json({ targets: ["claudecode", "codexcli", "cursor", "copilot"], features: ["*"], ...more }),
});

test("rules keep their scope, their agents and each agent's own keys", async () => {
  const { headers, left } = await readTool({
    ...config(),
    ".rulesync/rules/overview.md": markdown('root: true\ntargets: ["*"]\nglobs: ["src/**"]', "Overview."),
    ".rulesync/rules/all.md": markdown('globs: ["**/*"]', "All."),
    ".rulesync/rules/api.md": markdown('globs: ["api/**"]\ncopilot: { excludeAgent: code-review }\nkiro: {}', "API."),
    ".rulesync/rules/pkg.md": markdown("agentsmd: { subprojectPath: pkg }", "Package."),
    ".rulesync/rules/asked.md": markdown("targets: [cursor]\ncursor: { alwaysApply: false, description: SQL }", "SQL."),
    ".rulesync/rules/mine.md": markdown("localRoot: true", "Mine."),
    ".rulesync/rules/other.md": markdown("targets: [geminicli]", "Other."),
  });
  expect(headers("rule")).toEqual({
    overview: { priority: "high" },
    all: {},
    api: { globs: ["api/**"], native: { copilot: { excludeAgent: "code-review" } } },
    pkg: { globs: ["pkg/**"] },
    asked: { description: "SQL", alwaysApply: false, targets: ["cursor"] },
  });
  expect(Object.keys(left)).toEqual([
    "rulesync.jsonc",
    ".rulesync/rules/api.md#kiro",
    ".rulesync/rules/mine.md",
    ".rulesync/rules/other.md",
  ]);
});

test("a subagent's tools and a skill's allowance stay with the agent that had them", async () => {
  const { headers } = await readTool({
    ...config(),
    ".rulesync/subagents/scout.md": markdown(
      "name: scout\ndescription: Looks\nclaudecode: { model: haiku, tools: [Read], color: red }\ncopilot: { tools: [read] }",
      "Look.",
    ),
    ".rulesync/skills/ship/SKILL.md": markdown(
      "name: ship\ndescription: Ships\nclaudecode: { allowed-tools: Bash }",
      "Go.",
    ),
  });
  expect(headers("agent").scout).toEqual({
    name: "scout",
    description: "Looks",
    model: { claude: "haiku" },
    tools: { claude: ["Read"] },
    native: { claude: { color: "red" }, copilot: { tools: ["read"] } },
  });
  expect(headers("skill").ship).toEqual({
    name: "ship",
    description: "Ships",
    native: { claude: { "allowed-tools": "Bash" } },
  });
});

test("an agent's own server replaces the shared one, and null removes it", async () => {
  const { servers, left } = await readTool({
    ...config(),
    ".rulesync/mcp.jsonc": `// Ours\n${json({
      mcpServers: {
        $schema: "https://example.com/schema.json",
        db: { command: ["db-mcp", "--safe"], env: {}, alwaysAllow: ["drop"], disabledTools: ["drop"] },
        wiki: { type: "http", url: "https://wiki.example.com" },
        old: { command: "old", enabled: false },
      },
      cursor: { mcpServers: { db: null, wiki: { url: "https://mirror.example.com" } } },
    })}`,
  });
  expect(servers.db).toEqual({
    command: "db-mcp",
    args: ["--safe"],
    targets: ["claude", "codex", "copilot"],
    native: { codex: { disabled_tools: ["drop"] } },
  });
  expect(servers.wiki.url).toMatchObject({ claude: "https://wiki.example.com", cursor: "https://mirror.example.com" });
  expect(servers.old).toBeUndefined();
  expect(left).toHaveProperty([".rulesync/mcp.jsonc#mcpServers.db.alwaysAllow"]);
});

test("hooks reach only the agents with that feature, and their scripts move with them", async () => {
  const { all, outputs, left } = await readTool({
    "rulesync.jsonc": json({ targets: { claudecode: ["hooks"], codexcli: ["rules"] } }),
    ".rulesync/hooks.json": json({
      hooks: {
        beforeSubmitPrompt: [{ command: ".rulesync/hooks/log.sh" }],
        stop: [{ type: "prompt", prompt: "Done?" }],
      },
    }),
    ".rulesync/hooks/log.sh": "echo\n",
    ".claude/settings.json": json({
      hooks: {
        UserPromptSubmit: [
          { hooks: [{ command: "mine.sh" }, { command: '"$CLAUDE_PROJECT_DIR"/.rulesync/hooks/log.sh' }] },
        ],
      },
    }),
  });
  expect(all("hook")).toMatchObject([
    { event: "userPromptSubmit", hook: { command: ".bylaw/scripts/log.sh", targets: ["claude"] } },
  ]);
  expect(all("file")).toMatchObject([{ path: "scripts/log.sh" }]);
  expect(outputs).toEqual([".claude/settings.json#hooks.UserPromptSubmit.0.hooks.1"]);
  expect(left).toHaveProperty([".rulesync/hooks.json#hooks.stop.0"]);
});

test("denials and prompts are imported, and allowances are not", async () => {
  const { all, left } = await readTool({
    ...config(),
    ".rulesync/permissions.jsonc": json({
      permission: {
        bash: { "git push *": "deny", "rm:*": "ask", "npm test": "allow", "*": "ask" },
        read: { ".env": "deny" },
        edit: { "db/**": "deny", "src/**": "allow" },
      },
    }),
    ".rulesyncignore": "# Keys\nkeys/\n!keys/public\n",
  });
  expect(all("commandRule")).toMatchObject([
    { pattern: ["git", "push"], decision: "forbidden" },
    { pattern: ["rm"], decision: "prompt" },
  ]);
  expect(all("fileDenial").map(({ access, glob }) => `${access} ${glob}`)).toEqual([
    "unreadable **/.env",
    "readonly db/**",
    "unreadable **/keys",
  ]);
  expect(left[".rulesync/permissions.jsonc#permission.bash.npm test"]).toMatch(/grants nothing/);
});

test("outputs are known by name and text, and a line that a person added is not counted in", async () => {
  const skill = (body) => markdown("name: ship\ndescription: Ships", body);
  const { outputs, warnings } = await readTool({
    ...config(),
    ".rulesync/rules/root.md": markdown("root: true", "# Project\n\nUse pnpm."),
    ".rulesync/rules/api.md": markdown('globs: ["api/**"]', "Validate.\n\n## Tests\n\nMock nothing."),
    ".rulesync/skills/ship/SKILL.md": skill("Ship it."),
    "CLAUDE.md": "\uFEFF# Project\r\n\r\nUse pnpm.",
    "AGENTS.md": "# Project\n\nUse pnpm.\n\n## Tests\n\nAdded by hand.\n",
    "docs/AGENTS.md": "## Tests\n\nAll mine.\n",
    ".claude/rules/api.md": markdown("paths: [api/**]", "Validate.\n\n## Tests\n\nMock nothing."),
    ".cursor/rules/api.mdc": "Another rule of this name.\n",
    ".claude/skills/ship/SKILL.md": skill("Ship it."),
    ".agents/skills/ship/SKILL.md": skill("Ship it.\nCarefully."),
  });
  expect(outputs).toEqual([
    ".claude/rules/api.md",
    ".claude/skills/ship/SKILL.md",
    "AGENTS.md: # Project\n\nUse pnpm.",
    "CLAUDE.md",
  ]);
  expect(warnings).toEqual(["edited-output AGENTS.md", "edited-output .agents/skills/ship/SKILL.md"]);
});

test("a file that cannot be read is left alone with a warning, and the rest is imported", async () => {
  const { headers, left, warnings } = await readTool({
    "rulesync.jsonc": "{ targets: ",
    ".rulesync/mcp.json": "[1]",
    ".rulesync/hooks.json": json({ hooks: { stop: [{ command: "check" }] } }),
    ".rulesync/rules/open.md": "---\nroot: true\n",
    ".rulesync/rules/fine.md": "Fine.\n",
    ".rulesync/checks/review.md": "Check.\n",
  });
  expect(headers("rule")).toEqual({ fine: {} });
  expect(Object.keys(left)).toHaveLength(5);
  expect(left).toHaveProperty([".rulesync/hooks.json#hooks.stop.0"]);
  expect(warnings).toHaveLength(3);
});
