import { describe, expect, test } from "vitest";
import { AWKWARD_BODY, AWKWARD_LINE } from "../packages/core/src/testing/awkward-text.ts";
import { markdown } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, count, scenario } from "./scenario.ts";

// Claude Code drops a comment that has a line to itself, and so our markers too. The contract suite covers those.
const BODY = AWKWARD_BODY.replace(/^<!--.*\n/gm, "");

const body = (name) => `${BODY}\nEND:${name}:`;
const description = (name) => `description: ${JSON.stringify(`${AWKWARD_LINE} END:${name}:`)}`;

const files = {
  ".bylaw/rules/shared.md": markdown("priority: high", body("shared")),
  ".bylaw/rules/own.md": markdown("targets: [claude, codex, copilot]", body("own")),
  ".bylaw/rules/scoped.md": markdown(`${description("scope")}\nglobs: src/**`, "SCOPED:scoped:"),
  ".bylaw/skills/odd/SKILL.md": markdown(description("skill"), "Steps."),
  ".bylaw/agents/odd.md": markdown(description("agent"), body("prompt")),
  ".bylaw/agents/careful.md": markdown("description: Only looks.\nreadonly: true\neffort: high", "Look."),
  ".bylaw/agents/narrow.md": markdown("name: Narrow Reader\ndescription: Only reads.\ntools: Read", "PROMPT:narrow:"),
  ".bylaw/commands/db/add.md": markdown(description("command"), "COMMAND:db-add: for <$ARGUMENTS>"),
};

/** Copilot lists skills in XML. */
const ENTITIES = { "&quot;": '"', "&apos;": "'", "&#39;": "'", "&amp;": "&" };
const unescaped = ({ text }) => ({ text: text.replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity) });

// `copilot -p` takes a slash command as plain text.
const PROMPTS = { claude: "/db-add users", codex: "$db-add users" };

describe.each(CLIENTS)("%s", (client) => {
  const steps = ["odd", "careful", "Narrow Reader"].map((delegate) => ({ delegate }));
  const run = scenario(client, { files, steps, prompt: PROMPTS[client] });

  test.each(["shared", "own"])("gets the %s rule word for word", (name) => {
    expect(count(run.first, body(name))).toBe(1);
  });

  test.each(["skill", "agent"])("gets the description of the %s word for word", (name) => {
    expect(count(unescaped(run.first), `${AWKWARD_LINE} END:${name}:`)).toBe(1);
  });

  test("still reads the header of a scoped rule with such a description", () => {
    expect(canaries(run.first, "SCOPED")).toEqual([]);
  });

  test("gives a subagent its prompt word for word", () => {
    expect(count(run.delegated[0], body("prompt"))).toBe(1);
  });

  test("starts a subagent by the name in its header", () => {
    expect(canaries(run.delegated[2], "PROMPT")).toEqual(["narrow"]);
  });

  if (client in PROMPTS) {
    test("runs a command that the user names", () => {
      const filled = client === "claude" ? "users" : "$ARGUMENTS";
      expect(count(run.first, `COMMAND:db-add: for <${filled}>`)).toBe(1);
    });
  }

  if (client === "codex") {
    test("gives a subagent its effort", () => {
      expect(run.delegated[1].body.reasoning.effort).toBe("high");
      expect(run.first.body.reasoning.effort).not.toBe("high");
    });
  } else {
    const [read, edit, shell] = client === "claude" ? ["Read", "Edit", "Bash"] : ["view", "edit", "bash"];

    test("limits the tools of subagents", () => {
      const offered = run.delegated.map(({ tools }) => [read, edit, shell].filter((tool) => tools.includes(tool)));
      expect(offered).toEqual([[read, edit, shell], [read, shell], [read]]);
    });
  }
});
