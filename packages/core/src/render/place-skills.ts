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
function skillFoldersOf({ paths, adapter }: Target): string[] {
  const others = [paths.shared?.skills, ...(paths.alsoReads?.map(({ path }) => path) ?? [])];
  const folders = adapter.capabilities.skills?.ownFolderLoses ? [...others, paths.skills] : [paths.skills, ...others];
  return folders.filter((folder) => folder !== undefined);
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
  const commands = new Map(
    targets.map((target) => [target, new Set(target.config.commands.map(({ source }) => source.path))]),
  );
  return [...groupBy(wants, ({ skill }) => skill.name).values()].flatMap((group) => {
    // A target that has this as a command of its own form hides the skill wherever it lies, and so needs no say.
    const isIndifferent = (target: Target) =>
      target.adapter.capabilities.commands?.form === "native" && commands.get(target)?.has(group[0].skill.source.path);
    const copies = placeSkill(
      group,
      targets.filter((target) => !isIndifferent(target)),
    );
    return copies.map((copy) => withReadersKeys(copy, group, targets));
  });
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
    const order = skillFoldersOf(target);
    // To lose its own version is bad for a target, but to force that version on another is worse.
    const cost = (folder: string) =>
      unwillingReaders(folder) + (seen && order.indexOf(seen.parent) < order.indexOf(folder) ? 0.5 : 0);
    const [parent] = [target.paths.shared?.skills, target.paths.skills]
      .filter((folder): folder is string => folder !== undefined && !copies.some((copy) => copy.parent === folder))
      .sort((a, b) => cost(a) - cost(b));
    if (parent) copies.push({ parent, folder: `${parent}/${skill.name}`, skill, text, targets: [target.id] });
    else seen?.targets.push(target.id);
  }
  return copies;
}

/** Adds the header keys by which a client passes over a skill that is not for it, or leaves one to its user. */
function withReadersKeys(copy: SkillCopy, wants: Want[], targets: Target[]): SkillCopy {
  const { skill, parent } = copy;
  const keys = targets
    .filter((target) => skillFoldersOf(target).includes(parent))
    .flatMap((target) => {
      const { hiddenBy, userOnlyBy } = target.adapter.capabilities.skills ?? {};
      if (!wants.some((want) => want.target === target)) return hiddenBy ?? [];
      return (isUserOnly(skill) && userOnlyBy) || [];
    });
  if (keys.length === 0) return copy;
  return { ...copy, text: print({ ...skill, header: Object.assign({}, skill.header, ...keys) }) };
}

export const isUserOnly = ({ header }: Skill) => header["disable-model-invocation"] === true;

function isSameVersion(a: { skill: Skill; text: string }, b: { skill: Skill; text: string }): boolean {
  const [files, others] = [a.skill.files, b.skill.files];
  return (
    a.text === b.text && files.length === others.length && files.every(({ path }, at) => path === others[at]?.path)
  );
}

function print({ source, name, description, header, native, body }: Skill): string {
  return markdownFile(source.path, { name, description, ...header, ...native }, body);
}
