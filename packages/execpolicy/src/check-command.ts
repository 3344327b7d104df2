import { homedir } from "node:os";
import { basename, resolve } from "node:path";
import { alternatives, type Decision, type Policy, type PrefixRule, strictest } from "./policy.ts";
import { keyOf, prefixNodes } from "./rule-index.ts";

export interface CheckOptions {
  /** Lets `/usr/bin/git` match the rules for `git`. */
  resolveHostExecutables?: boolean;
  /** Where a relative program is looked for. The default is the process's folder. */
  cwd?: string;
  /** What `~` stands for. The default is the user's home. */
  home?: string;
}

interface PrefixRuleMatch {
  matchedPrefix: string[];
  decision: Decision;
  resolvedProgram?: string;
  justification?: string;
}

/** `JSON.stringify` of this is what `codex execpolicy check` prints. */
export interface CheckResult {
  matchedRules: { prefixRuleMatch: PrefixRuleMatch }[];
  decision?: Decision;
}

/** Matches plain words as Codex does. It reads no shell syntax and unwraps nothing: `decideLine` does that. */
export function checkCommand(policy: Policy, words: readonly string[], options: CheckOptions = {}): CheckResult {
  let matches = matchWords(policy, words);
  const [program = "", ...args] = words;
  if (matches.length === 0 && options.resolveHostExecutables) {
    const path = resolve(
      options.cwd ?? "",
      program.replace(/^~(?=\/)/, () => options.home ?? homedir()),
    );
    matches = matchWords(policy, [executableName(path), ...args], path);
  }
  const decision = strictest(matches)?.decision;
  return { matchedRules: matches.map((prefixRuleMatch) => ({ prefixRuleMatch })), ...(decision && { decision }) };
}

/** The name under which a path is looked up. On Windows, Codex drops case and suffix. */
export function executableName(path: string): string {
  const name = basename(path);
  return process.platform === "win32" ? name.toLowerCase().replace(/\.(exe|cmd|bat|com)$/, "") : name;
}

function matchWords(policy: Policy, words: readonly string[], resolvedProgram?: string): PrefixRuleMatch[] {
  const [program = ""] = words;
  const countsAs = (name: string) => {
    if (!resolvedProgram) return true;
    const paths = policy.hostExecutables.findLast((host) => host.name === name)?.paths;
    return paths?.some((path) => resolve(path) === resolvedProgram) ?? true;
  };
  if (!countsAs(program)) return [];

  // Codex makes one rule of each alternative for the program, and lists those spelt exactly like it first.
  const ids = prefixNodes(policy, words).flatMap((node) => node.rules ?? []);
  const found = ids
    .sort((a, b) => a - b)
    .map((id) => policy.rules[id] as PrefixRule)
    .flatMap((rule) => alternatives(rule.pattern[0]).map((head) => ({ rule, head })))
    .filter(({ rule, head }) => keyOf(head, rule.ignoreCase) === keyOf(program, rule.ignoreCase) && countsAs(head))
    .sort((a, b) => Number(a.head !== program) - Number(b.head !== program));
  return found.map(({ rule: { pattern, decision, justification } }) => ({
    matchedPrefix: words.slice(0, pattern.length),
    decision,
    ...(resolvedProgram && { resolvedProgram }),
    ...(justification && { justification }),
  }));
}
