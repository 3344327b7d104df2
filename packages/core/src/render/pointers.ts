import type { Capabilities, WholeFile } from "../adapter.ts";
import type { Rule } from "../config.ts";
import { markdownFile } from "../formats/markdown.ts";
import { pathFor } from "../target.ts";

/** Does the agent get only a line that asks its model to read the rule? */
export function isPointedTo({ activation }: Rule, { rules }: Capabilities): boolean {
  return (activation === "globs" || activation === "description") && rules?.[activation] === "pointer";
}

/** A rule as one line that says when to read it, and the file to read. `pattern` is `paths.onDemandRules`. */
export function pointTo(rule: Rule, pattern: string): { line: string; file: WholeFile } {
  const path = pathFor(pattern, rule.name);
  const topic = rule.description?.replace(/\s+/g, " ");
  const list = (globs: string[]) => globs.map((glob) => describeGlob(glob.replace(/^!/, ""))).join(", ");
  const included = list(rule.globs.filter((glob) => !glob.startsWith("!")));
  const excluded = list(rule.globs.filter((glob) => glob.startsWith("!")));
  const line =
    rule.activation === "globs"
      ? `Before you work on ${included}${excluded && ` (except ${excluded})`}, read \`${path}\`${topic ? `: ${topic}` : "."}`
      : `Read \`${path}\` when this applies: ${topic}`;
  return { line, file: { kind: "file", path, type: "rules", content: markdownFile(rule.source.path, {}, rule.body) } };
}

/** A model would take `*.ts` to mean any folder. */
function describeGlob(glob: string): string {
  return `\`${glob}\`${glob.includes("/") || glob === "**" ? "" : " in the project root"}`;
}
