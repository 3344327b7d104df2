import type { Part } from "../adapter.ts";
import { toLf } from "../project/text.ts";
import { digest } from "./fingerprint.ts";

// A composed text takes lines from several sources. Its fingerprint covers only the stretches between those lines,
// and the lock lists the lines by source, so that no line of the lock depends on two rules.

const STRETCH = "~";

export const isComposed = (fingerprint: string) => fingerprint.startsWith(STRETCH);

/** `~LINES:HASH` for each stretch of the text's own lines. */
export function fingerprintComposed(text: string, parts: Part[]): string {
  const lines = linesOf(text);
  const bare = lines.map(unescaped);
  const stretches: string[][] = [];
  let end = lines.length;
  for (const part of parts.toReversed()) {
    const sought = bareLinesOf(part);
    let start = end - sought.length;
    while (start >= 0 && !sought.every((line, index) => line === bare[start + index])) start--;
    if (start < 0) continue;
    if (start + sought.length < end) stretches.push(lines.slice(start + sought.length, end));
    end = start;
  }
  const own = [lines.slice(0, end), ...stretches.reverse()].filter((stretch) => stretch.length > 0);
  return STRETCH + own.map(describe).join(STRETCH);
}

/** Does the text have those stretches, and otherwise only known lines? Knowing more lines never makes it fail. */
export function matchesComposed(fingerprint: string, text: string, knownLines: Set<string>): boolean {
  const lines = linesOf(text);
  const stretches = fingerprint.split(STRETCH).filter(Boolean);
  for (let at = 0; at < lines.length; ) {
    const length = Number.parseInt(stretches[0] ?? "", 10);
    if (length > 0 && describe(lines.slice(at, at + length)) === stretches[0]) {
      stretches.shift();
      at += length;
    } else if (!knownLines.has(hashLine(lines[at++] as string))) return false;
  }
  return stretches.length === 0;
}

/** One part is often in many outputs. */
const bareLines = new WeakMap<Part, string[]>();

function bareLinesOf(part: Part): string[] {
  const lines = bareLines.get(part) ?? linesOf(part.text).map(unescaped);
  bareLines.set(part, lines);
  return lines;
}

export const hashLines = (text: string) => linesOf(text).map(hashLine);

const linesOf = (text: string) => toLf(text).split("\n").filter(Boolean);
const describe = (stretch: string[]) => `${stretch.length}:${digest(stretch.join("\n"))}`;
const hashLine = (line: string) => digest(unescaped(line), 10);

/** Backslashes do not count, so that a line is known whether or not its format escapes it. */
const unescaped = (line: string) => (line.includes("\\") ? line.replaceAll("\\", "") : line);
