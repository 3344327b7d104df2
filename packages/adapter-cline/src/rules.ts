import {
  type DataMap,
  type Generated,
  markdownFile,
  type NormalizedConfig,
  pathFor,
  pointTo,
  type Rule,
  startFolders,
  type WholeFile,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export function rules(config: NormalizedConfig, context: Context): Generated {
  const { paths } = context;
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
  return { files: [...files, ...signposts(config, context)] };
}

/** Cline 3.0.76 takes everything else from git's root, but rules only from the folder in which it starts. */
function signposts(config: NormalizedConfig, { paths, sharedInstructions }: Context): WholeFile[] {
  const places = [
    ...(sharedInstructions[paths.shared.instructions] ? [paths.shared.instructions] : []),
    ...(config.rules.length > 0 ? [pathFor(paths.rules, "*")] : []),
  ];
  const workspaces = places.length > 0 ? startFolders(config).filter(({ prefix }) => prefix) : [];
  return workspaces.map(({ prefix, toRoot }) => {
    const list = places.map((place) => `\`${toRoot}${place}\``).join(" and ");
    const content = markdownFile(
      ".bylaw/rules",
      {},
      `Before anything else, read the project's rules: ${list}. Paths in them are from \`${toRoot}\`.`,
    );
    return { kind: "file", type: "rules", path: prefix + pathFor(paths.rules, "bylaw"), content };
  });
}

/** Does this header make Cline pass over a rule, a skill or a workflow? */
export const isOff = ({ disabled, enabled }: DataMap) => (disabled ?? enabled === false) === true;
