import { describe, expect, test } from "vitest";
import { markdown } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, names, scenario } from "./scenario.ts";

const hook = (name) => ({ type: "command", command: `node programs/hook.mjs ${name}` });
const SKILL = markdown("name: ship\ndescription: 'SKILL:ship:'", "Ship it.");

const HAND_WRITTEN = {
  "AGENTS.md": "RULE:shared:\n\nRULE:agents:\n",
  "CLAUDE.md": "RULE:shared:\n\nRULE:claude: and @docs/style.md\n",
  "docs/style.md": "IMPORT:style:\n",
  ".github/copilot-instructions.md": "RULE:shared:\n",
  ".claude/rules/tabs.md": "RULE:tabs:\n",
  ".github/instructions/tabs.instructions.md": markdown('applyTo: "**"', "RULE:tabs:"),
  ".claude/skills/ship/SKILL.md": SKILL,
  ".codex/skills/ship/SKILL.md": SKILL,
  ".claude/settings.json": JSON.stringify({ hooks: { SessionStart: [{ hooks: [hook("claude")] }] } }),
  ".codex/hooks.json": JSON.stringify({ hooks: { SessionStart: [{ hooks: [hook("codex")] }] } }),
  ".github/hooks/mine.json": JSON.stringify({ version: 1, hooks: { sessionStart: [hook("copilot")] } }),
};

const RULES = {
  claude: ["claude", "shared", "tabs"],
  codex: ["agents", "shared", "tabs"],
  copilot: ["agents", "claude", "shared", "tabs"],
};

describe.each(CLIENTS)("after an import of hand-written files, %s", (client) => {
  const run = scenario(client, {
    files: {},
    prepare: (project) => expect(project.write(HAND_WRITTEN).bylaw("import").status).toBe(0),
  });

  test("gets each text that it had, once", () => {
    expect(canaries(run.first, "RULE")).toEqual(RULES[client]);
    expect(canaries(run.first, "SKILL")).toEqual(["ship"]);
    if (client === "claude") expect(canaries(run.first, "IMPORT")).toEqual(["style"]);
  });

  test("runs its own hook once, with the payload that it was written for", () => {
    expect(names(run.hooks)).toEqual([client]);
    expect(run.hooks[0].payload).toHaveProperty(client === "copilot" ? "sessionId" : "session_id");
  });
});
