import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { markdown } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, scenario } from "./scenario.ts";

const LONG_RULE = Array.from({ length: 300 }, (_, line) => `Line ${line} of a rule that one hook cannot carry.`).join(
  "\n",
);

/** The scripts are found through the plugin, and log where the test looks. */
const files = (root) => ({
  ".bylaw/rules/always.md": `RULE:first:\n${LONG_RULE}\nRULE:last:\n`,
  ".bylaw/rules/api.md": markdown("globs: src/**", "RULE:scoped:"),
  ".bylaw/skills/deploy/SKILL.md": markdown("description: 'SKILL:deploy:'", "Deploy."),
  ".bylaw/agents/reviewer.md": markdown("description: 'AGENT:reviewer:'", "Review."),
  ".bylaw/policy/default.rules":
    'prefix_rule(["touch", "forbidden"], decision = "forbidden", justification = "DENIED")\n',
  ".bylaw/hooks/log.mjs": `import ${JSON.stringify(`${root}/programs/hook.mjs`)};`,
  ".bylaw/hooks.yaml": `hooks:
  preToolUse:
    - { matcher: Bash, command: node .bylaw/hooks/log.mjs shell }
    - { matcher: mcp__db__report, command: 'node "$CLAUDE_PROJECT_DIR/.bylaw/hooks/log.mjs" server' }`,
  ".bylaw/mcp/db.mjs": `import ${JSON.stringify(`${root}/programs/mcp-server.mjs`)};`,
  ".bylaw/mcp.yaml":
    "mcpServers:\n  db: { command: node, args: [.bylaw/mcp/db.mjs, db], env: { CANARY: '${SECRET}' } }",
});

describe.each(CLIENTS)("%s, with an exported plugin and nothing else", (client) => {
  const setup = [];
  let exported = {};
  const run = scenario(client, {
    files,
    setup,
    env: { SECRET: "s3cret" },
    steps: [
      { shell: "touch allowed" },
      { shell: "touch forbidden" },
      { server: client === "claude" ? "plugin_acme_db" : "db", tool: "report" },
    ],
    prepare(project) {
      exported = project.report(`export plugin --target ${client} --name acme`);
      expect(project.report("clean --all --yes")).toMatchObject({ status: 0 });
      project.remove(".bylaw");
      // The very commands that the user is told to run.
      setup.push(...exported.install.map((line) => line.split(" ").slice(1)));
      if (client === "claude") setup.push(["plugin", "validate", "--strict", exported.folder]);
    },
  });

  test("gets the rules that are always on, whole and once", () => {
    expect(canaries(run.first, "RULE")).toEqual(["first", "last"]);
    expect(run.first.text.match(/Line \d+ of a rule/g)).toHaveLength(300);
  });

  test("is offered the skill, and the scoped rule as another", () => {
    expect(run.first.text).toMatch(/\bdeploy\b/);
    expect(run.first.text).toContain("rule-api");
  });

  test("has the subagent, or else a notice said so", () => {
    const noticed = exported.notices.some(({ code, path }) => code === "not-in-plugin" && path.endsWith("reviewer.md"));
    expect([canaries(run.first, "AGENT").length > 0, noticed]).toEqual(
      client === "codex" ? [false, true] : [true, false],
    );
  });

  test("runs the plugin's server, with the user's secret", () => {
    expect(run.results[2].output).toContain("reported by db");
    expect(run.servers[0].env).toEqual({ CANARY: "s3cret" });
  });

  test("runs the plugin's hooks from the project root", () => {
    const calls = run.hooks.map(({ name, cwd }) => `${name} in ${cwd}`);
    expect(new Set(calls)).toEqual(new Set(["shell", "server"].map((name) => `${name} in ${run.project.root}`)));
  });

  test("is stopped by the policy", () => {
    expect(["allowed", "forbidden"].filter((name) => existsSync(run.project.at(name)))).toEqual(["allowed"]);
    expect(run.results[1].output).toContain("DENIED");
  });
});
