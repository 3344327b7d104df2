import { failNesting, LIMITS } from "../limits.ts";
import { fail, type Position } from "../notice.ts";

/** An open brace: the patterns of its finished alternatives, and of the one being read. */
interface Group {
  finished: string[];
  current: string[];
}

const TOKEN = /\{(\d+)\.\.(\d+)\}|\{([a-z])\.\.([a-z])\}|\\.|[^\\{,}]+|./gis;

/**
 * Expands `{a,b}`, `{1..3}` and `{a..c}`. Any other brace is text. A short pattern can stand for billions, and the
 * braces library cannot stop part way, so the limit is checked here at each step.
 */
export function expandBraces(pattern: string, locate: () => Position): string[] {
  if (!pattern.includes("{")) return [pattern];
  const outer: Group[] = [];
  let group: Group = { finished: [], current: [""] };

  function checkCount(count: number): void {
    if (count <= LIMITS.braceExpansions) return;
    const message = `the braces expand past the limit of ${LIMITS.braceExpansions.toLocaleString("en")} patterns`;
    fail({ code: "limit-exceeded", ...locate(), message, hint: "Use * in place of some of the braces." });
  }
  function append(endings: string[]): void {
    checkCount(group.finished.length + group.current.length * endings.length);
    group.current = group.current.flatMap((start) => endings.map((ending) => start + ending));
  }
  function range(from: number, to: number, print: (step: number) => string): string[] {
    const length = Math.abs(to - from) + 1;
    checkCount(length);
    return Array.from({ length }, (_, index) => print(Math.min(from, to) + index));
  }

  for (const [token, from, to, firstLetter, lastLetter] of pattern.matchAll(TOKEN)) {
    if (from && to) {
      append(range(Number(from), Number(to), (step) => String(step).padStart(from[0] === "0" ? from.length : 0, "0")));
    } else if (firstLetter && lastLetter) {
      append(range(firstLetter.charCodeAt(0), lastLetter.charCodeAt(0), String.fromCharCode));
    } else if (token === "{") {
      if (outer.push(group) > LIMITS.nesting) failNesting(locate());
      group = { finished: [], current: [""] };
    } else if (token === "," && outer.length > 0) {
      group = { finished: [...group.finished, ...group.current], current: [""] };
      checkCount(group.finished.length);
    } else if (token === "}" && outer.length > 0) {
      const { finished, current } = group;
      group = outer.pop() as Group;
      append(finished.length > 0 ? [...finished, ...current] : current.map((text) => `{${text}}`));
    } else append([token]);
  }
  if (outer.length === 0) return group.current;
  const message = `a "{" in ${JSON.stringify(pattern)} is never closed`;
  fail({ code: "invalid-glob", ...locate(), message, hint: 'Add the "}", or write "\\{" for the character itself.' });
}
