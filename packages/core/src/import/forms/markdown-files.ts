import { type Data, type DataMap, entriesOf } from "../../data.ts";
import { parentOf } from "../../project/paths.ts";
import { skillSchema } from "../../source/schemas.ts";
import { suggest } from "../../source/suggest.ts";
import type { ImportedArtifact, ImportedInstructions } from "../contract.ts";
import type { Findings, SkillFolder } from "../findings.ts";
import type { Markdown } from "../parse-markdown.ts";

export interface MarkdownFolder {
  kind: ImportedArtifact["kind"];
  folder: string;
  suffix?: RegExp;
  /** Why a file must stay as it is, if it must. */
  objection?(file: Markdown & { name: string }): string | false;
  /** The file in the source's terms. */
  read(file: Markdown & { path: string; name: string }): Pick<ImportedArtifact, "header"> & Partial<ImportedArtifact>;
}

/** Imports each Markdown file below a folder. */
export function importMarkdown(
  findings: Findings,
  { kind, folder, suffix = /\.md$/, objection, read }: MarkdownFolder,
): void {
  for (const { path, name } of findings.named(folder, suffix)) {
    const markdown = findings.markdown(path);
    if (!markdown) continue;
    const { header, body, generatedFrom } = markdown;
    const reason = objection?.({ ...markdown, name });
    if (reason) findings.leave(path, reason);
    else if (/(^|\/)README$/.test(name) && (kind !== "rule" || (!generatedFrom && Object.keys(header).length === 0))) {
      findings.leave(path, "a README is for people");
    } else if (kind === "agent" && Object.keys(header).length === 0) {
      findings.leave(path, "a subagent needs a header");
    } else findings.add({ kind, from: { path }, name, body, generatedFrom, ...read({ ...markdown, path, name }) });
  }
}

/** Keeps the keys that the source has, and puts the others under `native`. */
export function withNative(agent: string, fields: DataMap, modelled: string[]): DataMap {
  const pick = (isModelled: boolean) => entriesOf(fields).filter(([key]) => modelled.includes(key) === isModelled);
  const native = pick(false).length > 0 ? { [agent]: Object.fromEntries(pick(false)) } : undefined;
  return { ...Object.fromEntries(pick(true)), native };
}

/** Keys that let a skill act without asking, and those that mean something else in the source. */
const KEPT_TO_ITS_AGENT = ["allowed-tools", "hooks", "targets", "native", "template"];
const COMMAND_KEYS = ["description", "argument-hint"];
const USER_ONLY = "disable-model-invocation";
const skillKeys = () => Object.keys(skillSchema().shape);

/** `isOff` says whether the client passes over a skill. */
export function importSkills(
  findings: Findings,
  agent: string,
  folder: string,
  isOff?: (skill: SkillFolder) => boolean,
): void {
  for (const skill of findings.skills(folder)) {
    const { path, name, header, body, files, generatedFrom } = skill;
    const found = { from: { path }, generatedFrom };
    const isCommon = (key: string) =>
      generatedFrom || (!KEPT_TO_ITS_AGENT.includes(key) && (suggest(key, skillKeys()) ?? key) === key);
    if (isOff?.(skill)) {
      for (const file of ["SKILL.md", ...files.map((file) => file.path)])
        findings.leave(`${parentOf(path)}/${file}`, "it is switched off");
    } else if (generatedFrom === ".bylaw") {
      findings.add({ kind: "nothing", from: { path }, reason: "Bylaw generated it" });
    } else if (generatedFrom && /(^|\/)commands\/.*(?<!\/SKILL)\.md$/.test(generatedFrom)) {
      const implied = header[USER_ONLY] === true ? { [USER_ONLY]: undefined } : {};
      const keys = withNative(agent, { ...header, ...implied, name: undefined }, COMMAND_KEYS);
      const also = files.map((file) => ({ path: `${parentOf(path)}/${file.path}` }));
      findings.add({ kind: "command", ...found, also, name, header: keys, body });
    } else {
      const keys = withNative(agent, header, Object.keys(header).filter(isCommon));
      findings.add({ kind: "skill", ...found, name, header: keys, body, files });
    }
  }
}

export function importCommands(findings: Findings, agent: string, folder: string): void {
  importMarkdown(findings, {
    kind: "command",
    folder,
    read: ({ header: { name, ...header } }) => ({ header: withNative(agent, header, COMMAND_KEYS) }),
  });
}

/** Imports the instructions at this path in each folder that has them, as `CLAUDE.md` or `.claude/CLAUDE.md`. */
export function importInstructions(findings: Findings, name: string, role?: ImportedInstructions["role"]): void {
  for (const { folder, path } of findEverywhere(findings, name)) {
    if (findings.text(path) !== undefined) findings.add({ kind: "instructions", from: { path }, folder, role });
  }
}

/** A path from the root, and from each other folder that has its first step. */
export function findEverywhere({ project }: Findings, path: string): { folder: string; path: string }[] {
  return project.findAll(path.replace(/\/.*/, "")).map((found) => {
    const folder = parentOf(found);
    return { folder, path: folder ? `${folder}/${path}` : path };
  });
}

/** People write `true`, `"true"` or `yes`. */
export const isOn = (value: Data | undefined) => /^(true|yes|on)$/i.test(String(value));
