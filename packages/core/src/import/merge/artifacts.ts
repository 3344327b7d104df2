import type { Artifact } from "../../config.ts";
import { collectErrors } from "../../notice.ts";
import { parentOf } from "../../project/paths.ts";
import { commandAsSkill } from "../../render/commands.ts";
import { checkName, flatName } from "../../source/names.ts";
import { readCommand } from "../../source/read-command.ts";
import { readRule } from "../../source/read-rule.ts";
import { readSkill } from "../../source/read-skill.ts";
import { readSubagent } from "../../source/read-subagent.ts";
import type { ImportedArtifact } from "../contract.ts";
import type { Find } from "../ledger.ts";
import { inSource } from "../source-draft.ts";
import { type Merging, readAsSource } from "./merging.ts";

export type ArtifactFind = Find<ImportedArtifact>;
type Kind = ImportedArtifact["kind"];

const READERS = { rule: readRule, skill: readSkill, agent: readSubagent, command: readCommand };

export const fileOf = (kind: Kind, name: string) =>
  kind === "skill" ? `skills/${name}/SKILL.md` : `${kind}s/${name}.md`;

/** Is the name free in the source? Skills and commands share their names. */
export function isFreeName({ draft }: Merging, kind: Kind, name: string): boolean {
  if (kind === "rule" || kind === "agent") return draft.isFree(fileOf(kind, name));
  return draft.isFree(`skills/${flatName(name)}`) && draft.isFree(fileOf("command", name));
}

/** Gives an artifact a name that every system takes, and the description that its kind needs. */
export function complete(item: ImportedArtifact): ImportedArtifact {
  const { kind, header, body, generatedFrom = "" } = item;
  const earlier = new RegExp(`(?:^|/)${kind}s/(.+?)(?:/SKILL)?\\.md$`).exec(generatedFrom)?.[1];
  const name = portable(
    kind === "rule" || (earlier && flatName(earlier) === item.name) ? (earlier ?? item.name) : item.name,
  );
  const named = { ...item, name: kind === "rule" || kind === "command" ? name : flatName(name) };
  if (kind === "rule" || kind === "command" || header.description !== undefined) return named;
  const { description } = commandAsSkill({ name, body, source: item.from, native: {} });
  return { ...named, header: { ...header, description } };
}

export function portable(name: string): string {
  const isValid = (step: string) =>
    !step.startsWith(".") && collectErrors([], () => checkName(step, () => ({ path: "" })));
  const mend = (step: string) => step.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/^-|-$/g, "") || "unnamed";
  const steps = name.normalize("NFC").split("/");
  return steps.map((step) => [step, mend(step)].find(isValid) ?? `${mend(step)}-file`).join("/");
}

/** The artifact as an agent will get it from the source. */
export function resolve(merging: Merging, item: ImportedArtifact, agent: string): { value?: Artifact; error?: string } {
  const { kind, name, header, body, files } = item;
  return readAsSource(merging, { path: inSource(fileOf(kind, name)), data: header, agent }, (fields, audience) => {
    for (const { path } of files ?? []) checkName(path, () => ({ path }), { nested: true });
    const { value } = READERS[kind]({ header: fields, body, bodyLine: 2 }, name, audience);
    return value && files ? { ...value, files } : value;
  });
}

/** Puts an artifact into the source, and returns its path there. */
export function write(merging: Merging, item: ImportedArtifact): string {
  const file = fileOf(item.kind, item.name);
  merging.draft.addMarkdown(file, item.header, item.body);
  for (const { path, bytes, executable } of item.files ?? []) {
    merging.draft.add(`${parentOf(file)}/${path}`, bytes, executable);
  }
  for (const agent of merging.adapters.keys()) {
    const { value } = resolve(merging, item, agent);
    if (value) merging.holdings.addArtifact(item.kind, value, agent);
  }
  return inSource(file);
}
