import { type Generated, markdownFile, type NormalizedConfig, pathFor, pointTo, type Rule } from "@bylaw/core";
import type { Context } from "./paths.ts";

export function rules(config: NormalizedConfig, { paths, guests }: Context): Generated {
  // Any other client that reads this folder has each rule in its own files, or is not meant to have it.
  const hidden = Object.assign({}, ...guests.rules.map(({ hiddenBy }) => hiddenBy));
  const ruleFile = (rule: Rule, body: string) => {
    const { imports, ...native } = rule.native;
    const path = pathFor(paths.rules, rule.name);
    const header = {
      paths: rule.activation === "globs" ? asGitignore(rule.globs) : undefined,
      ...hidden,
      ...native,
    };
    const content = markdownFile(rule.source.path, header, [body, ...importLines(path, imports)].join("\n\n"));
    return { kind: "file", type: "rules", path, content } as const;
  };
  const files = config.rules.flatMap((rule) => {
    if (rule.activation !== "description") return [ruleFile(rule, rule.body)];
    const { line, file } = pointTo(rule, paths.onDemandRules);
    return [ruleFile(rule, line), file];
  });
  return { files };
}

/** Claude Code looks for an `@path` beside the file that names it, so one from the project root needs the way back. */
function importLines(from: string, imports: unknown): string[] {
  return [imports ?? []].flat().map((path) => `@${"../".repeat(from.split("/").length - 1)}${path}`);
}

export const NO_FOLDER = "!**/*/";

/**
 * Claude Code 2.1.353 reads `paths` as a .gitignore: a pattern that matches a folder takes all that is in it, past
 * any exclusion. Where that would show, the patterns name files, and a last one keeps folders from matching.
 */
function asGitignore(globs: string[]): string[] {
  const excluded = globs.filter((glob) => glob.startsWith("!"));
  const staysOnOneLevel = (glob: string) => /[^*]\*$|^\*$/.test(glob) && !/\*\*\/\*$|\.\*$/.test(glob);
  if (excluded.length === 0 && !globs.some(staysOnOneLevel)) return globs.map(anchor);
  const ordered = [...globs.filter((glob) => !glob.startsWith("!")), ...excluded];
  return [...ordered.map((glob) => anchor(glob.replace(/\/\*\*$/, "/**/*"))), NO_FOLDER];
}

/** It also drops a final `/**`, and matches at any depth if no slash is left. */
function anchor(glob: string): string {
  const [, negation, pattern = ""] = /^(!?)(.*)$/.exec(glob) ?? [];
  if (pattern === "**") return `${negation}**/*`;
  return pattern.replace(/\/\*\*$/, "").includes("/") ? glob : `${negation}/${pattern}`;
}
