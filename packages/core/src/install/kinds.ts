import { fail } from "../notice.ts";
import { checkName } from "../source/names.ts";

/** What can be added to a source, and the folder that it goes in. */
export const FOLDERS = {
  rule: "rules",
  skill: "skills",
  agent: "agents",
  command: "commands",
  hook: "hooks",
  policy: "policy",
  mcp: "mcp",
} as const;

export type Kind = keyof typeof FOLDERS;

export interface Named {
  kind: Kind;
  name: string;
}

const ENDINGS = { skill: "/SKILL.md", hook: ".yaml", policy: ".rules", mcp: ".yaml" } as Partial<Record<Kind, string>>;

/** Such as `rules/api`. */
export const idOf = ({ kind, name }: Named) => `${FOLDERS[kind]}/${name}`;

/** The file that defines it, from the top of the source. */
export const mainPathOf = (named: Named) => idOf(named) + (ENDINGS[named.kind] ?? ".md");

type Spelling = [pattern: RegExp, advice: string];

const NESTED: Spelling = [/^[\p{L}\p{N}][\p{L}\p{M}\p{N}_./-]*$/u, 'Use letters, digits, "-", "_" and "/".'];
const PLAIN: Spelling = [/^\w[\w-]*$/, 'Use ASCII letters, digits, "-" and "_".'];
const SKILL: Spelling = [
  /^(?=.{1,64}$)[a-z0-9]+(-[a-z0-9]+)*$/,
  "Use at most 64 lower-case letters, digits and single hyphens.",
];

/** Stricter than the source itself, since a new name is filled into YAML and into shell commands. */
export function checkNewName({ kind, name }: Named, noun: string = kind): void {
  const [pattern, hint] = kind === "skill" ? SKILL : kind === "rule" || kind === "command" ? NESTED : PLAIN;
  if (!pattern.test(name) || name.includes("/."))
    fail({ code: "invalid-name", message: `${JSON.stringify(name)} cannot be the name of a new ${noun}`, hint });
  checkName(name, () => ({ path: "" }), { nested: true });
}
