import type { Guard } from "@bylaw/core";
import { compileGlobs } from "@bylaw/core/git-checks";
import { printPolicy } from "./print-policy.ts";
import { readRules, review } from "./read-rules.ts";
import { encodeArgument } from "./script/arguments.ts";

/** The build fills this in with the bundle of `script/`. */
declare const GUARD_SCRIPT: string;
/** And this with the catalog's `lint-after-edit.mjs`. */
declare const LINT_SCRIPT: string;

const guard: Guard = {
  readRules,
  review,
  generate(agents) {
    // They are in the script, so that it can still refuse in each agent's way when the policy is unreadable.
    const dialects = JSON.stringify(Object.fromEntries(agents.map(({ id, dialect }) => [id, dialect])));
    // Flags are the same for every agent.
    const gate = agents[0]?.policy.gitGate;
    const secrets = gate?.secrets && { exclude: compileGlobs(gate.secrets.exclude) };
    const gateLine = gate ? `globalThis.GIT_GATE = ${JSON.stringify({ ...gate, secrets })};\n` : "";
    const script = `/* eslint-disable */\nglobalThis.DIALECTS = ${dialects};\n${gateLine}${GUARD_SCRIPT}`;
    return { script, policy: printPolicy(agents) };
  },
  lintScript: LINT_SCRIPT,
  argumentsFor: (agent, { event, command, matcher }) =>
    [agent, event, ...[command, matcher].flatMap((text) => (text ? encodeArgument(text) : []))].join(" "),
};

export default guard;
