import { type Generated, markdownFile, type NormalizedConfig, pathFor, type Rule } from "@bylaw/core";
import type { Context } from "./paths.ts";

export function rules(config: NormalizedConfig, { paths }: Context): Generated {
  const files = config.rules.map((rule) => {
    const content = markdownFile(rule.source.path, headerOf(rule), rule.body);
    return { kind: "file", type: "rules", path: pathFor(paths.rules, rule.name), content } as const;
  });
  return { files };
}

/** Cursor reads this line by line, not as YAML: quotes would stay in a glob, and so would a space after a comma. */
function headerOf({ description, globs, activation, native }: Rule): string {
  const fields = {
    description: description && oneLine(description),
    globs: globs.join(",") || undefined,
    alwaysApply: activation === "always",
    ...Object.fromEntries(
      Object.entries(native).map(([key, value]) => [
        key,
        typeof value === "string" ? oneLine(value) : JSON.stringify(value),
      ]),
    ),
  };
  return Object.entries(fields)
    .flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}`))
    .join("\n");
}

/** Bare where that is also valid YAML, and otherwise in double quotes, which Cursor's documentation uses too. */
function oneLine(text: string): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ");
  const isBare = /^\p{L}/u.test(line) && !/: |:$| #|---/.test(line);
  return isBare ? line : JSON.stringify(line).replace(/(?<=--)-/g, "\\u002d");
}
