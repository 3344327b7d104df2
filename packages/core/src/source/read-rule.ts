import type { Rule } from "../config.ts";
import { fail } from "../notice.ts";
import { normalizeGlobs } from "./globs.ts";
import { LANGUAGES } from "./languages.ts";
import type { Audience } from "./per-target.ts";
import { type MarkdownSource, type Resolved, readArtifact } from "./read-artifact.ts";
import { RULE_ALIASES, ruleSchema } from "./schemas.ts";

const FORM = { schema: ruleSchema, aliases: RULE_ALIASES };

export function readRule(markdown: MarkdownSource, name: string, audience: Audience): Resolved<Rule> {
  return readArtifact(markdown, name, FORM, audience, (artifact, { values, locate }): Rule => {
    const { alwaysApply, language, priority = "medium" } = values;
    if (/(^|\/)README$/.test(name) && markdown.bodyLine === 1) {
      audience.notices.push({
        code: "readme-rule",
        level: "warning",
        ...artifact.source,
        message: "this README is sent to every agent, as a rule that is always on",
        hint: 'If it is for people, list it under exclude in bylaw.yaml. If not, give it "alwaysApply: true".',
      });
    }
    if (alwaysApply) return { ...artifact, activation: "always", globs: [], priority };

    const byLanguage = language?.flatMap((id) => LANGUAGES[id] ?? []).map((extension) => `**/*.${extension}`);
    const globs = normalizeGlobs(byLanguage?.length ? byLanguage : (values.globs ?? []), () => locate("globs"));
    if (globs.length > 0 && globs.every((glob) => glob.startsWith("!"))) {
      const hint = 'Add what it should match before them, such as "**/*".';
      fail({ code: "invalid-glob", ...locate("globs"), message: "these globs only exclude", hint });
    }
    const unscoped = alwaysApply === undefined ? "always" : artifact.description ? "description" : "manual";
    return { ...artifact, activation: globs.length > 0 ? "globs" : unscoped, globs, priority };
  });
}
