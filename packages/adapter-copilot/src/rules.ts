import {
  type Generated,
  markdownFile,
  type NormalizedConfig,
  type Notice,
  pathFor,
  pointTo,
  type Rule,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export function rules(config: NormalizedConfig, { paths }: Context): Generated {
  const ruleFile = (rule: Rule, body: string, description?: string) => {
    // VS Code applies a file without `applyTo` to nothing.
    const applyTo = rule.globs.join(",") || "**";
    const text = markdownFile(rule.source.path, { applyTo, description, ...rule.native }, body);
    // In quotes even where YAML needs none, as in Copilot's documentation.
    const content = text.replace(/(?<=^---\napplyTo: )[^"].*/, (globs) => JSON.stringify(globs));
    return { kind: "file", type: "rules", path: pathFor(paths.rules, rule.name), content } as const;
  };
  const files = config.rules.flatMap((rule) => {
    if (rule.activation !== "description") return [ruleFile(rule, rule.body, rule.description?.replace(/\s+/g, " "))];
    const { line, file } = pointTo(rule, paths.onDemandRules);
    return [ruleFile(rule, line), file];
  });
  return { files, notices: config.rules.flatMap(widenedGlobs) };
}

/** No spelling ties such a pattern to the root in 1.0.102: `/x` matches nothing, and `./x` is the same as `x`. */
function widenedGlobs({ globs, source }: Rule): Notice[] {
  if (globs.every((glob) => glob.includes("/") || glob === "**")) return [];
  const message = "Copilot CLI matches a glob without a slash in every folder";
  return [{ code: "glob-widened", level: "info", ...source, message }];
}
