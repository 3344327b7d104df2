import { planUpdate } from "@bylaw/core";
import type { ImportDraft } from "@bylaw/core/import";
import { DEFAULT_PRESET, PRESETS, readCatalog, readPreset } from "./catalog.ts";
import type { CommonOptions } from "./outcome.ts";
import { findPackages, type Package } from "./stack/find-packages.ts";
import { languagesOf, projectRules, workspacesOf } from "./stack/project-rules.ts";
import { canAsk } from "./terminal.ts";

export interface PresetOptions extends CommonOptions {
  /** `false` is `--no-preset`. */
  preset?: string | false;
  yes?: boolean;
}

const FIRST_RULE = `# Agent files are generated

This project's agent rules, skills, subagents, MCP servers and hooks are written in \`.bylaw/\`.
Change them there, then run \`bylaw generate\`.
`;

/** Each workspace gets settings files of its own, so with more than this the choice is left to the user. */
const MAX_WORKSPACES = 20;

/** Adds a preset and the first rules to a new source. Returns the preset's name, and lines that say what it did. */
export async function addFirstContent(draft: ImportDraft, options: PresetOptions) {
  const { root, source, report } = draft;
  const preset = await choosePreset(report.length > 0 ? undefined : DEFAULT_PRESET, options);
  const packages = findPackages(root);
  // A team that has written its own instructions has most likely said all this already.
  const isBlank = !report.some(({ into }) => into) && source.isFree("rules");
  const rules = isBlank ? projectRules(packages) : new Map<string, string>();
  for (const [path, text] of isBlank ? [["rules/bylaw.md", FIRST_RULE] as const, ...rules] : []) source.add(path, text);

  const members = packages.slice(1);
  if (preset && members.length > 0 && members.length <= MAX_WORKSPACES)
    source.set("bylaw.yaml", [[["workspaces"], workspacesOf(members)]]);
  if (preset) await addPreset(draft, preset);

  const suggested = templatesFor(packages).filter((name) => source.isFree(`rules/${name}.md`));
  const lines = [
    preset && `Applied the ${preset} preset. "bylaw list" shows what it brought.`,
    rules.size > 0 && "Wrote .bylaw/rules/project.md from the project's manifests. Check its commands.",
    ...suggested.map((name) => `The catalog has a rule for this project: bylaw add rule --template ${name}`),
  ];
  return { preset, lines: lines.filter((line) => typeof line === "string") };
}

async function choosePreset(usual: string | undefined, options: PresetOptions): Promise<string | undefined> {
  if (options.preset !== undefined) return options.preset === false ? undefined : options.preset;
  return canAsk(options) ? (await import("./prompts.ts")).choosePreset(PRESETS.map(readPreset), usual) : usual;
}

async function addPreset({ root, source, notices }: ImportDraft, name: string): Promise<void> {
  const plan = await planUpdate(root, { preset: readPreset(name), after: source.changes });
  for (const { path, after } of [...plan.changes, ...plan.records]) {
    if (after?.kind === "file") source.add(path.replace(/^\.bylaw\//, ""), after.bytes, (after.mode & 0o100) !== 0);
  }
  notices.push(...plan.notices);
}

function templatesFor(packages: Package[]): string[] {
  const names = languagesOf(packages).map((language) => language.toLowerCase().replace("#", "sharp"));
  const templates = names.length > 0 ? readCatalog().templates : [];
  return names.filter((name) => templates.some((template) => template.kind === "rule" && template.name === name));
}
