import { describe, expect, test } from "vitest";
import { ALL_TARGETS, markdown } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, count, names, scenario } from "./scenario.ts";

/** One of each kind for everybody, one for each agent alone, and one for all but each agent. */
const AUDIENCES = [
  ["all", ALL_TARGETS],
  ...ALL_TARGETS.map((id) => [`only-${id}`, [id]]),
  ...ALL_TARGETS.map((id) => [`not-${id}`, ALL_TARGETS.filter((other) => other !== id)]),
];
const meantFor = (client) => AUDIENCES.flatMap(([name, targets]) => (targets.includes(client) ? name : [])).sort();
const perTarget = (kind) => `{ ${ALL_TARGETS.map((id) => `${id}: "${kind}:${id}:"`).join(", ")} }`;

const files = (root) => ({
  ...Object.fromEntries(
    AUDIENCES.flatMap(([name, ids]) => {
      const targets = `targets: [${ids}]`;
      return [
        [`.bylaw/rules/${name}.md`, markdown(targets, `RULE:${name}:`)],
        [`.bylaw/rules/api/${name}.md`, markdown(`${targets}\nglobs: src/api/**`, `SCOPED:${name}:`)],
        [`.bylaw/skills/${name}/SKILL.md`, markdown(`${targets}\ndescription: "SKILL:${name}:"`, `BODY:${name}:`)],
        [`.bylaw/agents/${name}.md`, markdown(`${targets}\ndescription: "AGENT:${name}:"`, `PROMPT:${name}:`)],
      ];
    }),
  ),
  ".bylaw/rules/migrations.md": markdown("alwaysApply: false\ndescription: Writing a migration", "PICKED:migrations:"),
  ".bylaw/skills/varied/SKILL.md": markdown(`description: ${perTarget("VERSION")}`, "Steps."),
  ".bylaw/commands/db/add.md": markdown('description: "COMMAND:db-add:"', "Add a table."),
  ".bylaw/skills/by-hand/SKILL.md": markdown('description: "COMMAND:by-hand:"\ndisable-model-invocation: true', "Go."),
  ".bylaw/mcp.yaml": JSON.stringify({
    mcpServers: Object.fromEntries(
      AUDIENCES.map(([name, targets]) => [
        name,
        { targets, command: "node", args: [`${root}/programs/mcp-server.mjs`, name], env: { CANARY: "${CANARY}" } },
      ]),
    ),
  }),
  ".bylaw/hooks.yaml": JSON.stringify({
    hooks: {
      preToolUse: AUDIENCES.map(([name, targets]) => ({
        targets,
        // Copilot matches this name in Claude Code's settings too.
        matcher: "Write",
        command: `node programs/hook.mjs ${name}`,
      })),
    },
  }),
  "README.md": "Out of scope.\n",
  "src/api/users.ts": "export {};\n",
  "src/api/orders.ts": "export {};\n",
});

const HOMES = { claude: ".claude", codex: ".codex", copilot: ".github" };

describe.each(CLIENTS)("%s", (client) => {
  describe.each([
    ["with all four targets", ALL_TARGETS],
    ["alone", [client]],
  ])("%s", (_, targets) => {
    const mine = meantFor(client);
    const pointedTo = `${HOMES[client]}/on-demand/migrations.md`;
    const run = scenario(client, {
      files,
      targets,
      env: { CANARY: "from the shell" },
      steps: [
        { read: "README.md" },
        { read: "src/api/users.ts" },
        { read: "src/api/orders.ts" },
        { read: pointedTo },
        { server: "all", tool: "report" },
        { delegate: "all" },
        { create: "new.txt", text: "New.\n" },
        ...(client === "codex" ? [{ read: ".codex/on-demand/api/all.md" }] : []),
      ],
    });

    test("gets each always-on rule that is meant for it once, and no other", () => {
      expect(canaries(run.first, "RULE")).toEqual(mine);
      expect(canaries(run.last, "RULE")).toEqual(mine);
    });

    test("gets no scoped rule at the start, or after reading a file out of scope", () => {
      expect(run.results[0].output).toContain("Out of scope.");
      expect(canaries(run.results[0].next, "SCOPED")).toEqual([]);
    });

    if (client === "codex") {
      test("gets one pointer for each scoped rule, to a file that holds it", () => {
        const pointers = run.first.text.matchAll(/work on `src\/api\/\*\*`, read `.codex\/on-demand\/api\/(.+?)\.md`/g);
        expect([...pointers].map(([, name]) => name).sort()).toEqual(mine);
        expect(canaries(run.last, "SCOPED")).toEqual(["all"]);
      });
    } else {
      test("gets each scoped rule once after a matching read, and not again", () => {
        expect(canaries(run.results[1].next, "SCOPED")).toEqual(mine);
        expect(canaries(run.last, "SCOPED")).toEqual(mine);
      });
    }

    test("gets one pointer to a rule that is picked by its description, and the text only by following it", () => {
      expect(count(run.first, "Writing a migration")).toBe(1);
      expect(run.first.text).toContain(`Read \`${pointedTo}\` when this applies: Writing a migration`);
      expect(canaries(run.results[2].next, "PICKED")).toEqual([]);
      expect(canaries(run.last, "PICKED")).toEqual(["migrations"]);
    });

    test("lists each of its skills once, by description", () => {
      expect(canaries(run.first, "SKILL")).toEqual(mine);
      expect(canaries(run.first, "BODY")).toEqual([]);
      expect(run.first.text).not.toContain("Stands in for");
    });

    test("lists its own version of a skill that differs by target", () => {
      expect(canaries(run.first, "VERSION")).toEqual([client]);
    });

    test("keeps commands from the model", () => {
      expect(run.first.text).not.toMatch(/db-add|by-hand/);
    });

    test("lists each of its subagents once", () => {
      expect(canaries(run.first, "AGENT")).toEqual(mine);
      expect(canaries(run.first, "PROMPT")).toEqual([]);
    });

    test("gives a subagent its prompt, and the rules and pointers once", () => {
      const [sent] = run.delegated;
      expect(canaries(sent, "PROMPT")).toEqual(["all"]);
      expect(canaries(sent, "RULE")).toEqual(mine);
      expect(count(sent, pointedTo)).toBe(1);
      if (client === "codex") expect(count(sent, ".codex/on-demand/api/all.md")).toBe(1);
    });

    test("starts each of its MCP servers with the variable, and no other", () => {
      expect([...new Set(names(run.servers))]).toEqual(mine);
      for (const { env } of run.servers) expect(env).toEqual({ CANARY: "from the shell" });
      expect(run.results[4].output).toContain("reported by all");
      // Codex names MCP tools only when a script asks for them.
      if (client !== "codex") expect(canaries(run.first, "SERVER")).toEqual(mine);
    });

    test("fires each of its hooks once, and no other", () => {
      expect(names(run.hooks)).toEqual(mine);
    });

    test("has no complaint about any file", () => {
      const complaints = run.stderr.split("\n").filter((line) => /warn|error|ignor|invalid/i.test(line));
      // Codex also speaks of the machine and of the mock's user.
      expect(complaints.filter((line) => !/bubblewrap|ask a human for approval/.test(line))).toEqual([]);
    });
  });
});
