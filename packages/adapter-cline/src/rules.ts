import {
  type DataMap,
  type Generated,
  markdownFile,
  type NormalizedConfig,
  pathFor,
  pointTo,
  type Rule,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export function rules(config: NormalizedConfig, { paths }: Context): Generated {
  const ruleFile = ({ name, source, native }: Rule, body: string) => {
    // Cline skips subfolders. With one hyphen, `api/style` would clash with `api-style`.
    const path = pathFor(paths.rules, name.replaceAll("/", "--"));
    return { kind: "file", type: "rules", path, content: markdownFile(source.path, native, body) } as const;
  };
  const files = config.rules.flatMap((rule) => {
    if (rule.activation === "always") return [ruleFile(rule, rule.body)];
    const { line, file } = pointTo(rule, paths.onDemandRules);
    return [ruleFile(rule, line), file];
  });
  return { files };
}

/** Does this header make Cline pass over a rule, a skill or a workflow? */
export const isOff = ({ disabled, enabled }: DataMap) => (disabled ?? enabled === false) === true;
