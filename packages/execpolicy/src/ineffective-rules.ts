import type { PolicyProblem } from "./load-policy.ts";
import {
  alternatives,
  type IndexNode,
  type Policy,
  type Position,
  type PrefixRule,
  STRICTNESS,
  strictest,
} from "./policy.ts";
import { CASELESS_ROOT, EXACT_ROOT, follow, keyOf } from "./rule-index.ts";

export interface IneffectiveRule extends PolicyProblem {
  code: "overridden" | "redundant" | "never-matches";
}

/** Checking every combination of a rule's alternatives stops here, and the rule counts as effective. */
const MAX_COMBINATIONS = 10_000;

/** Rules that can never change a decision, in the order they were written. */
export function findIneffectiveRules(policy: Policy): IneffectiveRule[] {
  const found = policy.rules.flatMap((rule, id) => neverMatches(rule) ?? covered(policy, rule, id) ?? []);
  const last = new Map(policy.hostExecutables.map((host) => [host.name, host]));
  for (const host of policy.hostExecutables) {
    const winner = last.get(host.name) ?? host;
    if (winner === host) continue;
    const message = `the later host_executable for "${host.name}" at ${where(winner.position)} replaces this one`;
    found.push({ ...host.position, code: "overridden", message, hint: "List all paths in one of them." });
  }
  return found;
}

function where({ file, line }: Position): string {
  return `${file}:${line}`;
}

/** Patterns that are valid, but written as if they were a shell line or a glob. */
function neverMatches({ pattern, position }: PrefixRule): IneffectiveRule | undefined {
  const problem = (message: string, hint: string): IneffectiveRule => ({
    ...position,
    code: "never-matches",
    message,
    hint,
  });
  const programs = alternatives(pattern[0]);
  if (programs.every((program) => /^$|^[^/\\]*\s/.test(program))) {
    const words = JSON.stringify(programs[0]?.trim().split(/\s+/)).replaceAll('","', '", "');
    const hint = programs[0]?.trim() ? `Give each word on its own: ${words}.` : "Start with the program's name.";
    return problem(`no program is called ${JSON.stringify(programs[0])}`, hint);
  }
  if (programs.every((program) => program.includes("*"))) {
    return problem('"*" is not a wildcard in a pattern', "List the programs as alternatives.");
  }
  const operator = pattern.find((element) => element === "|" || element === "&&" || element === "||");
  return operator
    ? problem(`"${operator}" ends a command, and a rule sees one at a time`, "Write a rule for each.")
    : undefined;
}

function covered(policy: Policy, rule: PrefixRule, id: number): IneffectiveRule | undefined {
  // Of two equal rules the first stays. One with its own justification still has something to say.
  const outranks = (otherId: number) => {
    const other = policy.rules[otherId] as PrefixRule;
    const margin = STRICTNESS[other.decision] - STRICTNESS[rule.decision];
    if (margin !== 0) return margin > 0;
    if (rule.justification && rule.justification !== other.justification) return false;
    return other.pattern.length < rule.pattern.length || otherId < id;
  };
  let combinations = 0;
  const coverOf = (exact: IndexNode[], caseless: IndexNode[], depth: number): PrefixRule | undefined => {
    const here = [...exact, ...caseless].map((node) => policy.rules[node.rules?.find(outranks) ?? -1]);
    const cover = strictest(here);
    if (cover || depth === Math.min(rule.pattern.length, 64) || ++combinations > MAX_COMBINATIONS) return cover;
    let weakest: PrefixRule | undefined;
    for (const word of alternatives(rule.pattern[depth])) {
      const step = (nodes: IndexNode[], key: string) => nodes.flatMap((node) => follow(policy, node, key));
      const next = coverOf(step(exact, word), step(caseless, keyOf(word, true)), depth + 1);
      if (!next) return undefined;
      if (!weakest || STRICTNESS[next.decision] < STRICTNESS[weakest.decision]) weakest = next;
    }
    return weakest;
  };
  const root = (at: number) => policy.index.slice(at, at + 1);
  const cover = coverOf(rule.ignoreCase ? [] : root(EXACT_ROOT), root(CASELESS_ROOT), 0);
  if (!cover) return undefined;
  const other = `the "${cover.decision}" rule at ${where(cover.position)}`;
  if (cover.decision === rule.decision) {
    return {
      ...rule.position,
      code: "redundant",
      message: `${other} already covers this one`,
      hint: "Remove this rule.",
    };
  }
  const hint = "The strictest match wins, so narrow that rule or remove this one.";
  return {
    ...rule.position,
    code: "overridden",
    message: `this "${rule.decision}" rule always loses to ${other}`,
    hint,
  };
}
