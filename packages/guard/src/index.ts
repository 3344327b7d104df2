import type { Guard } from "@bylaw/core";
import { printPolicy } from "./print-policy.ts";
import { readRules, review } from "./read-rules.ts";
import { encodeArgument } from "./script/arguments.ts";

/** The build fills this in with the bundle of `script/`. */
declare const GUARD_SCRIPT: string;

const guard: Guard = {
  readRules,
  review,
  generate(agents) {
    // They are in the script, so that it can still refuse in each agent's way when the policy is unreadable.
    const dialects = JSON.stringify(Object.fromEntries(agents.map(({ id, dialect }) => [id, dialect])));
    const script = `/* eslint-disable */\nglobalThis.DIALECTS = ${dialects};\n${GUARD_SCRIPT}`;
    return { script, policy: printPolicy(agents) };
  },
  argumentsFor: (agent, { event, command, matcher }) =>
    [agent, event, ...[command, matcher].flatMap((text) => (text ? encodeArgument(text) : []))].join(" "),
};

export default guard;
