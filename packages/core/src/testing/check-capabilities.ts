import assert from "node:assert/strict";
import type { Adapter, SubagentKey } from "../adapter.ts";
import { HOOK_EVENTS } from "../config.ts";
import { hook, markdown, SUBAGENT_KEYS, server } from "./samples.ts";
import type { Checks, SourceFiles } from "./trial.ts";

const MARK = "canary";

/** What an adapter claims must reach its files, and what it does not claim must get a notice. */
export function checkCapabilities({ capabilities: can }: Adapter): Checks {
  const { rules, agents, mcp, hooks } = can;
  const claims: [what: string, isClaimed: unknown, files: SourceFiles][] = [
    ["rules that are always on", rules, { "rules/a.md": MARK }],
    ["rules with globs", rules, { "rules/a.md": markdown({ globs: "src/**" }, MARK) }],
    ["a rule's globs", rules, { "rules/a.md": markdown({ globs: `${MARK}/**` }, "A.") }],
    ["globs that exclude", rules?.negatedGlobs, { "rules/a.md": markdown({ globs: `**, !${MARK}/**` }, "A.") }],
    ["a rule's description", rules, { "rules/a.md": markdown({ alwaysApply: false, description: MARK }, "A.") }],
    ["skills", can.skills, { "skills/a/SKILL.md": markdown({ description: "A." }, MARK) }],
    ["commands", can.commands, { "commands/a.md": MARK }],
    ["subagents", agents, { "agents/a.md": markdown({ description: "A." }, MARK) }],
    ["stdio servers", mcp?.transports.includes("stdio"), server({ command: MARK })],
    ["a server's folder", mcp?.cwd, server({ command: "db", cwd: MARK })],
  ];
  for (const type of ["http", "sse"] as const) {
    claims.push([`${type} servers`, mcp?.transports.includes(type), server({ type, url: `https://${MARK}.test` })]);
  }
  for (const event of [...HOOK_EVENTS, ...(hooks?.ownEvents.slice(0, 1) ?? [])]) {
    const isClaimed = hooks && (Object.hasOwn(hooks.events, event) || hooks.ownEvents.includes(event));
    claims.push([`the event ${event}`, isClaimed, hook(event, MARK)]);
  }

  const checks: Checks = {};
  for (const [what, isClaimed, files] of claims) {
    checks[`is honest about ${what}`] = async (trial) => {
      const { text, notices } = await trial.generate(files);
      assert.equal(text.includes(MARK), Boolean(isClaimed), `capabilities and files disagree about ${what}`);
      assert.ok(isClaimed || notices.length > 0, `there is no notice about ${what}`);
    };
  }
  for (const [key, value] of agents ? Object.entries(SUBAGENT_KEYS) : []) {
    checks[`is honest about the subagent key ${key}`] = async (trial) => {
      const generate = (header: object) =>
        trial.generate({ "agents/a.md": markdown({ description: "A.", ...header }, "A.") });
      const hasEffect = (await generate({ [key]: value })).text !== (await generate({})).text;
      assert.equal(
        hasEffect,
        agents?.keys.includes(key as SubagentKey),
        `capabilities and files disagree about ${key}`,
      );
    };
  }
  return checks;
}
