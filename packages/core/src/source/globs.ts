import braces from "braces";
import { failNesting, LIMITS } from "../limits.ts";
import { fail, type Position } from "../notice.ts";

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

function expandBraces(pattern: string, locate: () => Position): string[] {
  if (!pattern.includes("{")) return [pattern];
  if (countExpansions(pattern, locate) > LIMITS.braceExpansions) {
    fail({
      code: "limit-exceeded",
      ...locate(),
      message: `the braces expand past the limit of ${LIMITS.braceExpansions.toLocaleString("en")} patterns`,
      hint: "Use * in place of some of the braces.",
    });
  }
  const options = { expand: true, keepEscaping: true, keepQuotes: true };
  try {
    return braces(pattern, options);
  } catch {
    const message = `the braces in ${JSON.stringify(pattern)} cannot be expanded`;
    fail({ code: "invalid-glob", ...locate(), message, hint: "Close each bracket, as in src/*.{ts,tsx}." });
  }
}

const BRACE_TOKEN = /\\.|\{(-?\d+|.)\.\.(-?\d+|.)(?:\.\.-?\d+)?\}|[{,}]/g;

/** Counts without expanding, because a short pattern can stand for billions. */
function countExpansions(pattern: string, locate: () => Position): number {
  const groups = [{ finished: 0, current: 1 }];
  for (const [token, from, to] of pattern.matchAll(BRACE_TOKEN)) {
    const group = groups.at(-1) as (typeof groups)[number];
    if (from && to) group.current *= Math.abs(rank(to) - rank(from)) + 1;
    else if (token === "{" && groups.push({ finished: 0, current: 1 }) > LIMITS.nesting + 1) failNesting(locate());
    else if (token === "," && groups.length > 1) Object.assign(group, { finished: total(group), current: 1 });
    else if (token === "}" && groups.length > 1) {
      groups.pop();
      (groups.at(-1) as typeof group).current *= total(group);
    }
  }
  return groups.reduce((product, group) => product * total(group), 1);
}

const rank = (bound: string) => (/\d/.test(bound) ? Number(bound) : bound.charCodeAt(0));
const total = (group: { finished: number; current: number }) => group.finished + group.current;
