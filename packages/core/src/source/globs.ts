import { LIMITS } from "../limits.ts";
import { fail, type Position } from "../notice.ts";
import { expandBraces } from "./expand-braces.ts";

/** Splits at each separator that is outside every kind of bracket. */
export function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const pieces = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/\\[^,]|[\w/*.]+|./gs)) {
    if ("([{".includes(token)) depth++;
    if (")]}".includes(token)) depth = Math.max(0, depth - 1);
    if (depth === 0 && token.length === 1 && separator.test(token)) pieces.push("");
    else pieces[pieces.length - 1] += token;
  }
  return pieces.map((piece) => piece.trim()).filter(Boolean);
}

/** One spelling for each meaning, since no two agents agree on `./`, `/`, a final slash or braces. */
export function normalizeGlobs(written: string[], locate: () => Position): string[] {
  const patterns = written
    .flatMap((list) => splitOutsideBrackets(list, /[,\n]/))
    .map((pattern) => checkLength(pattern, locate).replace(/^(["'])(.+)\1$/, "$2"))
    .flatMap((pattern) => expandBraces(pattern.replace(/\\(?![[\](){}!])/g, "/"), locate))
    .map((pattern) => pattern.replace(/^(!?)(\.?\/|\.$)+/, "$1").replace(/(^!?|\/)$/, "$1**"));
  const escaping = patterns.find((pattern) => /(^!?|\/)\.\.(\/|$)|\p{Cc}/u.test(pattern));
  if (escaping === undefined) return [...new Set(patterns)];
  fail({
    code: "invalid-glob",
    ...locate(),
    message: `${JSON.stringify(escaping)} can match no file in the project`,
    hint: "Write it from the project root, such as src/**/*.ts.",
  });
}

function checkLength(pattern: string, locate: () => Position): string {
  if (pattern.length <= LIMITS.globLength) return pattern;
  const message = `a pattern is longer than the limit of ${LIMITS.globLength.toLocaleString("en")} characters`;
  fail({ code: "limit-exceeded", ...locate(), message, hint: "Split it into several." });
}
