import { type Generated, markdownFile, type NormalizedConfig } from "@bylaw/core";
import type { Context } from "./paths.ts";

/**
 * Copilot reads other agents' skills, but keeps only one of each name, and its own folder wins. So a stand-in that
 * nobody can start hides a skill that is not for it. The `disabledSkills` setting is ignored by `copilot -p`.
 */
export function skills(_: NormalizedConfig, { paths, strays }: Context): Generated {
  const files = strays.skills.map((name) => {
    const description = "Stands in for a skill that is meant for other agents.";
    const header = { name, description, "disable-model-invocation": true, "user-invocable": false };
    const content = markdownFile(".bylaw", header, "");
    return { kind: "file", type: "skills", path: `${paths.skills}/${name}/SKILL.md`, content } as const;
  });
  return { files };
}
