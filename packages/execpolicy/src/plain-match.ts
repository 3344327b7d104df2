import type { LineDecision } from "./decide-line.ts";
import { alternatives } from "./policy.ts";

const PLAIN_WORDS = /^[\w\s@%+=:,./;|-]*$/;

/**
 * Does the deciding rule match the start of a command as it is written, in a line of only words, simple quotes,
 * `&&`, `||`, `;` and `|`? That is all that an agent's own prefix rules are sure to see.
 */
export function isPlainMatch(line: string, { decidedBy: part }: LineDecision): boolean {
  if (!part?.rule || part.rule.withArgument || part.doubt || part.via.length > 0) return false;
  const bare = line.replace(/'[^']*'|"[^"$`\\]*"/g, "x").replaceAll("&&", ";");
  const hasPrefix = bare
    .split(/[;|\n]/)
    .some((command) => /^\s*(\w+\+?=|(time|if|for|while|until|case|coproc)\s)/.test(command));
  if (hasPrefix || !PLAIN_WORDS.test(bare)) return false;
  return part.rule.pattern.every((element, index) => alternatives(element).includes(part.words[index] ?? ""));
}
