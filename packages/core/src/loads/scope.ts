import ignore from "ignore";
import picomatch from "picomatch";
import type { Data } from "../data.ts";
import { collectErrors } from "../notice.ts";
import { expandBraces } from "../source/expand-braces.ts";
import { splitOutsideBrackets } from "../source/globs.ts";

/** The files for which a rule arrives. */
export interface Scope {
  /** The header key that states it. */
  key: string;
  /** Each pattern as the client takes it. One glob with `!` matches every file but those it names. */
  patterns: string[];
  /** Are they lines of a `.gitignore`, which exclude, match folders, ignore case and float without a slash? */
  asGitignore?: boolean;
  /** Are they from the project root, even in a subfolder's rules? */
  fromRoot?: boolean;
}

/** The patterns in a list or between commas, with braces expanded. */
export function patternsIn(value: Data | undefined): string[] {
  const expand = (pattern: string) => collectErrors([], () => expandBraces(pattern, () => ({ path: "" }))) ?? [pattern];
  return [value]
    .flat()
    .flatMap((item) => (typeof item === "string" ? splitOutsideBrackets(item, /,/) : []))
    .flatMap(expand);
}

/** No real pattern has more, and with many a regular expression can take hours to fail. */
const MAX_STARS = 8;
const MAX_LENGTH = 1000;
const isTame = (pattern: string) =>
  pattern !== "" && pattern.length <= MAX_LENGTH && (pattern.match(/\*+/g) ?? []).length <= MAX_STARS;

export function globMatcher(globs: string[]): (path: string) => boolean {
  // Brackets of this kind are common in the names of route folders.
  const literal = globs.filter(isTame).map((glob) => glob.replace(/(?<!\\)[()|"]/g, "\\$&"));
  return picomatch(literal, { dot: true, nobrace: true, noextglob: true, windows: false });
}

export function gitignoreMatcher(lines: string[]): (path: string) => boolean {
  const rules = ignore({ allowRelativePaths: true }).add(lines.filter(isTame));
  return (path) => {
    try {
      return rules.ignores(path);
    } catch {
      // A pattern that makes no regular expression matches nothing.
      return false;
    }
  };
}

export function matches({ patterns, asGitignore }: Scope, path: string): boolean {
  return (asGitignore ? gitignoreMatcher : globMatcher)(patterns)(path);
}

/** The scope as plain globs from the project root, without its exclusions. */
export function globsOf({ patterns, asGitignore }: Scope, prefix: string): string[] {
  const fromGitignore = (line: string) => {
    const name = line.replace(/\/(\*\*)?$/, "");
    const glob = name.includes("/") ? line.replace(/^\//, "") : `**/${line}`;
    return glob.endsWith("/") ? `${glob}**` : glob.endsWith("*") ? glob : [glob, `${glob}/**`];
  };
  return patterns
    .map((pattern) => (!asGitignore && pattern.startsWith("!") ? "**" : pattern))
    .filter((pattern) => !pattern.startsWith("!"))
    .flatMap((pattern) => (asGitignore ? fromGitignore(pattern) : pattern))
    .map((glob) => escapeGlob(prefix) + glob);
}

export const escapeGlob = (path: string) => path.replace(/[[\]*?]/g, "\\$&");

/** A path that the glob matches. */
export function sampleOf(glob: string): string {
  return glob
    .replaceAll("**/", "")
    .replace(/\\(.)|\[(.)[^\]]*\]|\*+|\?/g, (_, escaped, first) => escaped ?? first ?? "x");
}

/** Why no path in a project can match a pattern, and the pattern that was probably meant. */
export function flawIn(pattern: string): { reason: string; meant?: string } | undefined {
  if (/(^|\/)\.\.(\/|$)|^~\/|^[a-z]:[\\/]/i.test(pattern)) return { reason: "it leaves the project" };
  if (/^\.?\//.test(pattern)) {
    const start = pattern.slice(0, pattern.indexOf("/") + 1);
    return { reason: `it starts with "${start}"`, meant: pattern.slice(start.length) };
  }
  if (/\\\w|\\\*/.test(pattern)) return { reason: "it has a backslash", meant: pattern.replaceAll("\\", "/") };
  if (pattern.endsWith("/")) return { reason: "it ends in a slash", meant: `${pattern}**` };
  if (/^[^}]*(?<!\\)\{[^}]*$/.test(pattern)) return { reason: 'a "{" is never closed' };
  return undefined;
}
