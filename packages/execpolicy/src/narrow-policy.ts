import type { Pattern, Policy, PrefixRule } from "./policy.ts";
import { compilePolicy } from "./rule-index.ts";
import type { Command } from "./shell/reading.ts";
import { isKnown, programSpellings } from "./shell/word.ts";

/** Compiles only the rules that could bear on these commands, which is much quicker for a program that decides once. */
export function narrowPolicy(rules: PrefixRule[], commands: Command[]): Policy {
  if (commands.some(({ doubt }) => doubt)) return compilePolicy({ rules });
  const lower = (word: string) => word.toLowerCase();
  const programs = new Set(commands.flatMap(({ words }) => programSpellings(words[0]?.value ?? "")).map(lower));
  const args = commands.flatMap(({ words }) => words.slice(1));
  const known = args.every(isKnown) ? new Set(args.map(({ value }) => lower(value))) : undefined;
  const isAmong = (words: Set<string>, element: Pattern[number] = []) =>
    typeof element === "string" ? words.has(element.toLowerCase()) : element.some((word) => words.has(lower(word)));
  const mayMatch = ({ pattern }: PrefixRule) =>
    isAmong(programs, pattern[0]) && (!known || pattern.every((element, at) => at === 0 || isAmong(known, element)));
  return compilePolicy({ rules: rules.filter((rule) => rule.pattern.length === 0 || mayMatch(rule)) });
}
