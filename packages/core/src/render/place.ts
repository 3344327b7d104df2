import type { WholeFile } from "../adapter.ts";
import type { Rule } from "../config.ts";
import { groupBy } from "../data.ts";
import type { Notice } from "../notice.ts";
import type { Target } from "../target.ts";
import { fitConfig } from "./fit-config.ts";
import { placeSkills, type SkillCopy } from "./place-skills.ts";
import { isPointedTo, pointTo } from "./pointers.ts";

export interface SharedRule {
  path: string;
  rule: Rule;
  targets: string[];
  /** Where the rule's text is, if the shared file has only a pointer to it. */
  pointedTo?: WholeFile;
}

/** Where things go that several clients could read, so that each reads them once. */
export interface Placement {
  /** The targets, cut down to what each can express. */
  fitted: Target[];
  sharedRules: SharedRule[];
  skillCopies: SkillCopy[];
}

export function place(targets: Target[], notices: Notice[] = []): Placement {
  const fitted = targets.map((target) => fitConfig(target, notices));
  return { fitted, sharedRules: placeRules(fitted), skillCopies: placeSkills(fitted) };
}

/** A rule goes into a shared file when it is always on, word for word, for every target that reads the file. */
function placeRules(targets: Target[]): SharedRule[] {
  const sharing = targets.filter(({ paths }) => paths.shared?.instructions);
  return [...groupBy(sharing, ({ paths }) => paths.shared?.instructions ?? "")].flatMap(([path, readers]) => {
    const ids = readers.map(({ id }) => id);
    const isShareable = ({ activation, native, body }: Rule) =>
      activation === "always" && body && Object.keys(native).length === 0;
    const byName = groupBy(readers.flatMap(({ config }) => config.rules).filter(isShareable), ({ name }) => name);
    const always = [...byName.values()]
      .filter((copies) => copies.length === readers.length && copies.every(({ body }) => body === copies[0].body))
      .map(([rule]) => ({ path, rule, targets: ids }));
    return [...always, ...sharedPointers(path, readers)];
  });
}

/** Any other reader has its own place for a scoped rule, and would get a pointer in the shared file on top. */
function sharedPointers(path: string, [reader, ...others]: [Target, ...Target[]]): SharedRule[] {
  const { id, adapter, config, paths } = reader;
  const pattern = paths.onDemandRules;
  if (others.length > 0 || !adapter.capabilities.rules?.sharedOnly || !pattern) return [];
  return config.rules
    .filter((rule) => isPointedTo(rule, adapter.capabilities))
    .map((rule) => {
      const { line, file } = pointTo(rule, pattern);
      return { path, rule: { ...rule, body: line }, targets: [id], pointedTo: file };
    });
}
