import type { Policy, PrefixRule } from "./policy.ts";
import { findRestriction, type Restriction } from "./restrictions.ts";
import { compilePolicy } from "./rule-index.ts";
import { isKnown, type Word } from "./shell/word.ts";

/** What the rules that are more than a prefix say about a command. `mentions` gives every word of its line. */
export function findBroadRestrictions(policy: Policy, words: Word[], mentions: () => Set<string>): Restriction[] {
  return policy.unindexed.flatMap((id): Restriction[] => {
    const rule = policy.rules[id] as PrefixRule;
    if (!rule.withArgument) return [{ decision: rule.decision, rule }];

    const wanted = new RegExp(rule.withArgument, "s");
    const args = words.slice(1);
    const isCertain = args.some(({ value }) => wanted.test(value));
    const isPossible = () => !args.every(isKnown) && [...mentions()].some((word) => wanted.test(word));
    if (!isCertain && !isPossible()) return [];
    const prefix = compilePolicy({ rules: [{ ...rule, withArgument: undefined }] });
    const found = findRestriction(prefix, words, (word) => mentions().has(word));
    if (!found) return [];
    return [isCertain ? { ...found, rule } : { decision: "prompt", rule, doubt: "computed-argument" }];
  });
}
