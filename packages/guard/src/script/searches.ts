import { readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Part } from "@bylaw/execpolicy/decide";
import { wildcardToRegExp } from "./expand-glob.ts";
import { below, realPath } from "./protected-files.ts";
import { runProgram } from "./system.ts";

/** A search through a folder. Refusing each one that passes a protected file would refuse nearly all of them. */
export interface Search {
  patterns: string[];
  /** Wildcards for the names of files, and for `exclude` of folders too. */
  include: string[];
  exclude: string[];
  skipsIgnored: boolean;
  skipsHidden?: boolean;
}

const SEARCHERS = /(^|[\\/])([ef]?grep|rg|ag)(\.exe)?$/;
const COPIERS = /(^|[\\/])(cp|mv|rsync|scp|diff)(\.exe)?$/;
const TAKES_VALUE = /^-[ABCmtTjMdr]$|^--(\w+-)?context$|^--(max-\w+|type|type-not|replace)$/;
const SHOWS_OTHER_LINES = /^-[a-zA-Z]*[vf]|^--(invert-match|file\b|passthru)/;
const MAX_SEARCHED_BYTES = 2 ** 22;

/** The searches of a line. There are none if something else in it goes through folders too. */
export function searchesIn(parts: Part[]): Search[] {
  if (parts.some(({ words: [program = ""] }) => COPIERS.test(program))) return [];
  return parts.filter(({ words: [program = ""] }) => SEARCHERS.test(program)).map(({ words }) => readSearch(words));
}

function readSearch([program = "", ...args]: string[]): Search {
  const isGrep = /grep/.test(program);
  const words = args.flatMap(
    (word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? /^(-[eg])(.+)$/s.exec(word)?.slice(1) ?? word,
  );
  const valuesOf = (option: RegExp) => words.filter((_, index) => option.test(words[index - 1] ?? ""));
  const has = (option: RegExp) => words.some((word) => option.test(word));

  const globs = valuesOf(/^(-g|--i?glob|--include)$/);
  const excluded = valuesOf(/^--exclude(-dir)?$/);
  const given = valuesOf(/^(-[a-zA-Z]*e|--regexp|--)$/);
  const values = [
    ...globs,
    ...excluded,
    ...words.filter((_, at) => TAKES_VALUE.test(words[at - 1] ?? "") && !(isGrep && words[at - 1] === "-r")),
  ];
  const patterns =
    given.length > 0 ? given : [words.find((word) => !word.startsWith("-") && !values.includes(word)) ?? ""];
  return {
    patterns: has(SHOWS_OTHER_LINES) ? [""] : patterns,
    include: globs.filter((glob) => !glob.startsWith("!")),
    exclude: [...excluded, ...globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1))],
    skipsIgnored: !isGrep && !has(/^-[a-zA-Z]*u|^--(no-ignore|unrestricted)/i),
    skipsHidden: !isGrep && !has(/^-[a-zA-Z]*(uu|\.)|^--hidden$/) && globs.every((glob) => glob.startsWith("!")),
  };
}

/** Would a search that starts in `folder` print a line of this file? In doubt, yes. */
export function wouldShow(search: Search, file: string, folder: string): boolean {
  const steps = (below(realPath(folder), file) ?? "").split("/");
  const isNamed = (names: string[]) => (wildcard: string) => {
    const last = wildcard.replace(/\/\**$/, "").replace(/^.*\//, "");
    return names.some((name) => wildcardToRegExp(last).test(name));
  };
  if (search.exclude.some(isNamed(steps))) return false;
  if (search.include.length > 0 && !search.include.some((it) => /(\*\*|\/)$/.test(it) || isNamed(steps.slice(-1))(it)))
    return false;
  if (search.skipsHidden && steps.some((step) => step.startsWith("."))) return false;
  if (!holdsAny(file, search.patterns)) return false;
  // A file that a glob asks for is searched although it is ignored.
  return !search.skipsIgnored || search.include.length > 0 || !isIgnored(file);
}

/** Tries each pattern as text, as a basic and as an extended expression, in any case. */
function holdsAny(file: string, patterns: string[]): boolean {
  try {
    if (statSync(file).size > MAX_SEARCHED_BYTES) return true;
    const text = readFileSync(file, "utf8");
    return patterns.some((pattern) => {
      if (text.toLowerCase().includes(pattern.toLowerCase()) || /\[:\w+:\]|\\[pP<>]|\$[\w{(]|`|\n/.test(pattern))
        return true;
      const basic = pattern.replace(/\\?[|(){}+?]/g, (token) => (token.length === 2 ? token.slice(1) : `\\${token}`));
      const expressions = [pattern.replace(/^\(\?i\)/, ""), basic].flatMap(tryRegExp);
      return expressions.length === 0 || expressions.some((expression) => expression.test(text));
    });
  } catch {
    return false;
  }
}

function tryRegExp(source: string): RegExp[] {
  try {
    return [new RegExp(source, "im")];
  } catch {
    return [];
  }
}

function isIgnored(file: string): boolean {
  const args = ["-c", "core.fsmonitor=false", "check-ignore", "--quiet", "--no-index", "--", file];
  return runProgram("git", args, { cwd: dirname(file) }).status === 0;
}
