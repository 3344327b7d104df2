import type { Rule } from "../config.ts";
import { fail } from "../notice.ts";
import { normalizeGlobs } from "./globs.ts";
import { LANGUAGES } from "./languages.ts";
import type { Audience } from "./per-target.ts";
import { type MarkdownSource, type Resolved, readArtifact } from "./read-artifact.ts";
import { ruleSchema } from "./schemas.ts";

const FORM = { schema: ruleSchema, aliases: { paths: "globs", applyTo: "globs", scope: "globs" } };

export function readRule(markdown: MarkdownSource, name: string, audience: Audience): Resolved<Rule> {
  return readArtifact(markdown, name, FORM, audience, (artifact, { values, locate }): Rule => {
    const { alwaysApply, language, priority = "medium" } = values;
    if (alwaysApply) return { ...artifact, activation: "always", globs: [], priority };

    const byLanguage = language?.flatMap((id) => LANGUAGES[id] ?? []).map((extension) => `**/*.${extension}`);
    const globs = normalizeGlobs(byLanguage ?? values.globs ?? [], () => locate("globs"));
    if (globs.length > 0 && globs.every((glob) => glob.startsWith("!"))) {
      const hint = 'Add what it should match before them, such as "**/*".';
      fail({ code: "invalid-glob", ...locate("globs"), message: "these globs only exclude", hint });
    }
    const unscoped = alwaysApply === undefined ? "always" : artifact.description ? "description" : "manual";
    return { ...artifact, activation: globs.length > 0 ? "globs" : unscoped, globs, priority };
  });
}
