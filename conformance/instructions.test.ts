import { describe, expect, test } from "vitest";
import { markdown } from "../test/support/project.ts";
import { CLIENTS } from "./driver/run-client.ts";
import { canaries, noticed, scenario } from "./scenario.ts";

const RULE = { ".bylaw/rules/team.md": "RULE:team:\n" };
const HAND_WRITTEN = { "AGENTS.md": "HAND:agents:\n" };

describe("a hand-written AGENTS.md", () => {
  describe("while Bylaw writes nothing into it", () => {
    const run = scenario("claude", { files: { ...RULE, ...HAND_WRITTEN }, targets: ["claude"] });

    test("reaches Claude Code, beside the rules", () => {
      expect([canaries(run.first, "HAND"), canaries(run.first, "RULE")]).toEqual([["agents"], ["team"]]);
      expect(run.notices).toEqual([]);
    });
  });

  describe.each(CLIENTS)("that it shares with the rules, in %s", (client) => {
    const run = scenario(client, { files: { ...RULE, ...HAND_WRITTEN } });

    test("arrives once, or a warning says that it does not", () => {
      expect(canaries(run.first, "RULE")).toEqual(["team"]);
      expect(canaries(run.first, "HAND")).toEqual(client === "claude" ? [] : ["agents"]);
      expect(noticed(run, "hidden-instructions")).toEqual(client === "claude" ? ["AGENTS.md"] : []);
    });
  });

  describe("that a CLAUDE.md imports", () => {
    const run = scenario("claude", { files: { ...RULE, ...HAND_WRITTEN, "CLAUDE.md": "@AGENTS.md\n" } });

    test("reaches Claude Code, with a warning that the rules come twice", () => {
      expect([canaries(run.first, "HAND"), canaries(run.first, "RULE")]).toEqual([["agents"], ["team", "team"]]);
      expect(noticed(run, "loaded-twice")).toEqual(["CLAUDE.md"]);
    });
  });
});

describe("rules past Codex's 32 KiB", () => {
  const files = { ".bylaw/rules/a-long.md": "A line of a long rule.\n".repeat(1600), ...RULE };

  describe("by default", () => {
    const run = scenario("codex", { files });

    test("arrive whole, with a warning", () => {
      expect(canaries(run.first, "RULE")).toEqual(["team"]);
      expect(noticed(run, "limit-raised")).toEqual(["AGENTS.md"]);
    });
  });

  describe("when the project holds the limit there", () => {
    const run = scenario("codex", { files: { ...files, ".codex/config.toml": "project_doc_max_bytes = 32768\n" } });

    test("are cut, with a warning", () => {
      expect(run.first.text).toContain("A line of a long rule.");
      expect(canaries(run.first, "RULE")).toEqual([]);
      expect(noticed(run, "truncated")).toEqual(["AGENTS.md"]);
    });
  });
});

describe.each(CLIENTS)("%s, started in a subfolder", (client) => {
  const targets = `targets: [${client}]`;
  const run = scenario(client, {
    cwd: "packages/web",
    steps: [{ read: "packages/web/a.ts" }],
    files: {
      ...RULE,
      ".bylaw/rules/own.md": markdown(targets, "RULE:own:"),
      ".bylaw/rules/web.md": markdown("globs: packages/web/**", "SCOPED:web:"),
      ".bylaw/skills/team/SKILL.md": markdown('description: "SKILL:team:"', "Steps."),
      ".bylaw/skills/own/SKILL.md": markdown(`description: "SKILL:own:"\n${targets}`, "Steps."),
      ".bylaw/agents/team.md": markdown('description: "AGENT:team:"', "Help."),
      ".bylaw/hooks.yaml": "hooks: { sessionStart: [{ command: node programs/hook.mjs start }] }",
      "packages/web/a.ts": "export {};\n",
    },
  });

  test("gets the root's rules, skills and subagents once", () => {
    expect(canaries(run.last, "RULE")).toEqual(["own", "team"]);
    expect(canaries(run.last, "SCOPED")).toEqual(client === "codex" ? [] : ["web"]);
    expect(canaries(run.first, "SKILL")).toEqual(["own", "team"]);
    expect(canaries(run.first, "AGENT")).toEqual(["team"]);
  });

  test(client === "claude" ? "runs none of the root's hooks" : "runs the root's hooks there", () => {
    expect(run.hooks.map(({ cwd }) => cwd)).toEqual(client === "claude" ? [] : [run.project.root]);
  });
});
