import { LIMITS } from "../limits.ts";
import type { Notice } from "../notice.ts";
import type { CommandRule, Decision } from "../policy.ts";

/** A word that means itself in a shell line and in an agent's patterns. */
const PLAIN_WORD = /^[\w@%+=,./-]([\w@%+=:,./-]*[\w@%+=,./-])?$/;

/**
 * The rules as lists of plain words, for an agent whose own rules are text. What cannot be said exactly is left
 * out: the guard enforces such a restriction alone, and such an allowance gets a notice.
 */
export function nativePrefixes(
  rules: CommandRule[],
  agent: string,
): { prefixes: Record<Decision, string[][]>; notices: Notice[] } {
  const prefixes: Record<Decision, Map<string, string[]>> = {
    allow: new Map(),
    prompt: new Map(),
    forbidden: new Map(),
  };
  const notices: Notice[] = [];
  for (const { pattern, decision, source } of rules) {
    const choices = pattern.map((element) => [element].flat());
    const plain = choices.map((words) => words.filter((word) => PLAIN_WORD.test(word)));
    const count = (lists: string[][]) => lists.reduce((product, words) => product * words.length, 1);
    const spelt = count(plain) > LIMITS.braceExpansions || count(plain) === 0 ? [] : combinations(plain);
    for (const words of spelt) prefixes[decision].set(words.join(" "), words);
    if (decision !== "allow" || spelt.length === count(choices)) continue;
    const message = `${agent} cannot say all of this rule exactly, so it still asks about the rest`;
    notices.push({ code: "unsupported-allow", level: "info", ...source, message });
  }
  const { allow, prompt, forbidden } = prefixes;
  return {
    prefixes: { allow: [...allow.values()], prompt: [...prompt.values()], forbidden: [...forbidden.values()] },
    notices,
  };
}

export function combinations(choices: string[][]): string[][] {
  return choices.reduce<string[][]>(
    (heads, words) => heads.flatMap((head) => words.map((word) => [...head, word])),
    [[]],
  );
}
