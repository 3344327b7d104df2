import { describe, expect, test } from "vitest";
import { markdown, SEVEN_TARGETS } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, clineSkills, count, names, scenario } from "./scenario.ts";

/** One of each kind for everybody, one for each agent alone, and one for all but each agent. */
const AUDIENCES = [
  ["all", SEVEN_TARGETS],
  ...SEVEN_TARGETS.map((id) => [`only-${id}`, [id]]),
  ...SEVEN_TARGETS.map((id) => [`not-${id}`, SEVEN_TARGETS.filter((other) => other !== id)]),
];
const meantFor = (client) => AUDIENCES.flatMap(([name, targets]) => (targets.includes(client) ? name : [])).sort();

/** Each server and hook is a process, so there are only those that could go astray in a shared file. */
const FEW = AUDIENCES.filter(([name]) => /^all$|^only-/.test(name));

const files = (root) => ({
  ...Object.fromEntries(
    AUDIENCES.flatMap(([name, ids]) => {
      const targets = `targets: [${ids}]`;
      return [
        [`.bylaw/rules/${name}.md`, markdown(targets, `RULE:${name}: Ask @types/node first.`)],
        [`.bylaw/rules/api/${name}.md`, markdown(`${targets}\nglobs: src/api/**`, `SCOPED:${name}:`)],
        [`.bylaw/skills/s-${name}/SKILL.md`, markdown(`${targets}\ndescription: "SKILL:${name}:"`, `BODY:${name}:`)],
        [`.bylaw/agents/${name}.md`, markdown(`${targets}\ndescription: "AGENT:${name}:"`, `PROMPT:${name}: \${HOME}`)],
      ];
    }),
  ),
  ".bylaw/commands/db/add.md": markdown('description: "COMMAND:db-add:"', "Add a table."),
  ".bylaw/mcp.yaml": JSON.stringify({
    mcpServers: Object.fromEntries(
      FEW.map(([name, targets]) => [
        name,
        { targets, command: "node", args: [`${root}/programs/mcp-server.mjs`, name], env: { CANARY: "${CANARY}" } },
      ]),
    ),
  }),
  ".bylaw/hooks.yaml": JSON.stringify({
    hooks: {
      preToolUse: FEW.map(([name, targets]) => ({
        targets,
        matcher: "Write",
        command: `node programs/hook.mjs ${name}`,
      })),
    },
  }),
  "src/api/users.ts": "export {};\n",
});

describe.each([...CLIENTS, "cline", "gemini"])("%s, with all seven targets", (client) => {
  const mine = meantFor(client);
  const hasPointers = ["codex", "cline", "gemini"].includes(client);
  const run = scenario(client, {
    files,
    targets: SEVEN_TARGETS,
    env: { CANARY: "from the shell" },
    steps: [
      { read: "src/api/users.ts" },
      { create: "new.txt", text: "New.\n" },
      { delegate: "all" },
      ...(hasPointers ? [{ read: `.${client}/on-demand/api/all.md` }] : []),
    ],
  });

  test("gets each always-on rule that is meant for it once, word for word, and no other", () => {
    expect(canaries(run.first, "RULE")).toEqual(mine);
    expect(canaries(run.last, "RULE")).toEqual(mine);
    expect(count(run.first, "Ask @types/node first.")).toBe(mine.length);
  });

  test("gets each scoped rule, or a pointer to it, once", () => {
    const pointers = [...run.first.text.matchAll(/read `\.\w+\/on-demand\/api\/(.+?)\.md`/g)].map(([, name]) => name);
    expect(canaries(run.first, "SCOPED")).toEqual([]);
    expect([pointers.sort(), canaries(run.last, "SCOPED")]).toEqual(hasPointers ? [mine, ["all"]] : [[], mine]);
  });

  test("lists each of its skills once, and no command", () => {
    if (client === "cline") expect(clineSkills(run.first)).toEqual(mine.map((name) => `s-${name}`));
    else expect(canaries(run.first, "SKILL")).toEqual(mine);
    expect(canaries(run.first, "COMMAND")).toEqual([]);
  });

  test("lists each of its subagents once, and can start one", () => {
    expect(canaries(run.first, "AGENT")).toEqual(mine);
    expect(canaries(run.delegated[0], "PROMPT")).toEqual(["all"]);
    expect(canaries(run.delegated[0], "RULE")).toEqual(mine);
  });

  test("starts each of its MCP servers with the variable, and no other", () => {
    expect([...new Set(names(run.servers))]).toEqual(client === "cline" ? [] : ["all", `only-${client}`]);
    for (const { env } of run.servers) expect(env).toEqual({ CANARY: "from the shell" });
  });

  test("fires each of its hooks once, and no other", () => {
    expect(names(run.hooks)).toEqual(["all", `only-${client}`]);
  });
});
