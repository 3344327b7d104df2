import { checkCommand } from "./check-command.ts";
import type { HostExecutable, PrefixRule } from "./policy.ts";
import { compilePolicy } from "./rule-index.ts";
import { Fault } from "./starlark/fault.ts";
import { asList, asString, type Value } from "./starlark/values.ts";

/** A rule's `match` and `not_match`, which are tested once its file has run. */
export interface Examples {
  rule: PrefixRule;
  offset: number;
  match: string[][];
  notMatch: string[][];
}

export function readExamples(value: Value, argument: string): string[][] {
  return asList(value, `"${argument}"`).map((example) => {
    const words = Array.isArray(example)
      ? example.map((word) => asString(word, "a word of an example"))
      : splitExample(asString(example, "an example"));
    if (words.length === 0)
      throw new Fault("example cannot be empty", `Write a command, or remove it from "${argument}".`);
    return words;
  });
}

export function testExamples({ rule, offset, match, notMatch }: Examples, hostExecutables: HostExecutable[]): void {
  const policy = compilePolicy({ rules: [rule], hostExecutables });
  const matches = (words: string[]) => checkCommand(policy, words, { resolveHostExecutables: true }).decision;
  const unwanted = notMatch.find(matches);
  if (unwanted) {
    const hint = 'Make the pattern longer, or take the example out of "not_match".';
    throw new Fault(`expected example to not match rule: ${unwanted.join(" ")}`, hint, offset);
  }
  const missed = match.find((words) => !matches(words));
  if (missed) {
    const hint = "An example must start with the pattern's words, in order.";
    throw new Fault(`expected every example to match at least one rule: ${missed.join(" ")}`, hint, offset);
  }
}

/** Quotes, backslashes and comments, and no other shell syntax: `a;b` is one word to Codex. */
function splitExample(text: string): string[] {
  const words: string[] = [];
  let inWord = false;
  for (const [piece] of text.matchAll(/[ \t\n]+(?:#[^\n]*)?|^#[^\n]*|'[^']*'|"(?:[^"\\]|\\.)*"|\\.|./gs)) {
    if (/^['"\\]$/.test(piece)) throw new Fault("example string has invalid shell syntax", "Close its quotes.");
    if (/^[ \t\n]/.test(piece) || (!inWord && piece[0] === "#")) inWord = false;
    else {
      words.push((inWord ? words.pop() : "") + unquote(piece));
      inWord = true;
    }
  }
  return words;
}

function unquote(piece: string): string {
  if (piece[0] === "'") return piece.slice(1, -1);
  if (piece[0] === '"') return piece.slice(1, -1).replace(/\\(?:([$`"\\])|\n)/g, "$1");
  return piece.replace(/^\\\n?/, "");
}
