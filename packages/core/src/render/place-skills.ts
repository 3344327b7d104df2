import type { Skill } from "../config.ts";
import { groupBy } from "../data.ts";
import { markdownFile } from "../formats/markdown.ts";
import type { Target } from "../target.ts";

export interface SkillCopy {
  /** The folder of skills, and this skill's own folder in it. */
  parent: string;
  folder: string;
  skill: Skill;
  /** The text of its SKILL.md. */
  text: string;
  /** The targets that load this copy as theirs. */
  targets: string[];
}

interface Want {
  target: Target;
  skill: Skill;
  text: string;
}

/** Every folder in which a client looks for skills, the one that wins a name first. */
export function skillFoldersOf({ paths }: Target): string[] {
  const foreign = paths.alsoReads?.map(({ path }) => path) ?? [];
  return [paths.skills, paths.shared?.skills, ...foreign].filter((folder) => folder !== undefined);
}

/** The copies of one skill that a client finds, the winner first. */
export function copiesSeenBy(target: Target, copies: SkillCopy[]): SkillCopy[] {
  return skillFoldersOf(target).flatMap((folder) => copies.filter(({ parent }) => parent === folder));
}

/** As few copies as give each target its own version of each skill, where the fewest other targets will see them. */
export function placeSkills(targets: Target[]): SkillCopy[] {
  // Targets with the least choice go first, so that the others can share their copies.
  const ordered = targets.toSorted((a, b) => skillFoldersOf(a).length - skillFoldersOf(b).length);
  // Most skills are one object for all targets.
  const skills = new Set(targets.flatMap(({ config }) => config.skills));
  const texts = new Map([...skills].map((skill) => [skill, print(skill)]));
  const wants = ordered.flatMap((target) =>
    target.config.skills.map((skill) => ({ target, skill, text: texts.get(skill) as string })),
  );
  return [...groupBy(wants, ({ skill }) => skill.name).values()].flatMap((group) => placeSkill(group, targets));
}

function placeSkill(wants: Want[], targets: Target[]): SkillCopy[] {
  const copies: SkillCopy[] = [];
  for (const want of wants) {
    const { target, skill, text } = want;
    const [seen] = copiesSeenBy(target, copies);
    if (seen && isSameVersion(seen, want)) {
      seen.targets.push(target.id);
      continue;
    }
    const unwillingReaders = (folder: string) =>
      targets
        .filter((other) => skillFoldersOf(other).includes(folder))
        .filter((other) => !wants.some((its) => its.target === other && isSameVersion(its, want))).length;
    const [parent] = [target.paths.shared?.skills, target.paths.skills]
      .filter((folder): folder is string => folder !== undefined && !copies.some((copy) => copy.parent === folder))
      .sort((a, b) => unwillingReaders(a) - unwillingReaders(b));
    if (parent) copies.push({ parent, folder: `${parent}/${skill.name}`, skill, text, targets: [target.id] });
    else seen?.targets.push(target.id);
  }
  return copies;
}

function isSameVersion(a: { skill: Skill; text: string }, b: { skill: Skill; text: string }): boolean {
  const [files, others] = [a.skill.files, b.skill.files];
  return (
    a.text === b.text && files.length === others.length && files.every(({ path }, at) => path === others[at]?.path)
  );
}

function print({ source, name, description, header, native, body }: Skill): string {
  return markdownFile(source.path, { name, description, ...header, ...native }, body);
}
