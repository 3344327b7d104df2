import type { OutputType } from "../adapter.ts";
import { groupBy } from "../data.ts";
import type { Notice } from "../notice.ts";
import type { Target } from "../target.ts";
import type { Placement } from "./place.ts";
import { copiesSeenBy, type SkillCopy } from "./place-skills.ts";
import type { RenderedFile } from "./rendered.ts";

/** The files of the two open standards, which are the same for every agent: shared instructions and skills. */
export function sharedFiles({ fitted, sharedRules, skillCopies }: Placement): RenderedFile[] {
  const commandSources = new Set(fitted.flatMap(({ config }) => config.commands.map(({ source }) => source.path)));
  const blocks = sharedRules.map(
    ({ path, rule, targets }): RenderedFile => ({
      kind: "block",
      path,
      type: "rules",
      source: rule.source.path,
      content: rule.body,
      targets,
    }),
  );
  const skills = skillCopies.flatMap(({ folder, skill, text, targets }): RenderedFile[] => {
    const type: OutputType = commandSources.has(skill.source.path) ? "commands" : "skills";
    const common = { kind: "file", type, targets, folder } as const;
    return [
      { ...common, path: `${folder}/SKILL.md`, content: text },
      ...skill.files.map(({ path, bytes, executable }) => ({
        ...common,
        path: `${folder}/${path}`,
        content: bytes,
        executable,
      })),
    ];
  });
  const pointedTo = sharedRules.flatMap(({ pointedTo: file, targets }) => (file ? { ...file, targets } : []));
  return [...blocks, ...pointedTo, ...skills];
}

/** Reports the skills that a client would list twice, and returns those that it finds though they are not for it. */
export function reviewSkills(target: Target, allCopies: SkillCopy[], notices: Notice[]): string[] {
  const { name: agent, capabilities } = target.adapter;
  const strays: string[] = [];
  for (const [name, copies] of groupBy(allCopies, ({ skill }) => skill.name)) {
    const seen = copiesSeenBy(target, copies);
    const places = seen.map(({ parent }) => parent).join(" and ");
    const report = (code: string, message: string) =>
      notices.push({ code, level: "info", ...copies[0].skill.source, target: target.id, message });
    if (seen.length > 0 && !seen.some(({ targets }) => targets.includes(target.id))) {
      strays.push(name);
      const isHidden = capabilities.skills?.hidesStrays || capabilities.skills?.hiddenBy;
      if (!isHidden) report("not-hidden", `${agent} also reads ${places}, so it gets this too`);
    } else if (seen.length > 1 && !capabilities.skills?.onePerName) {
      report("listed-twice", `${agent} reads ${places}, so it may list a skill twice`);
    } else if (seen[0] && capabilities.skills?.ownFolderLoses && !seen[0].targets.includes(target.id)) {
      report("shadowed", `${agent} prefers ${seen[0].parent}, so it gets another agent's version of this skill`);
    }
  }
  return strays;
}
