import { fail } from "../notice.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import { asBuffer } from "../project/text.ts";
import { type Grant, SCRIPT_SUMMARY } from "../remote.ts";
import { hintFor } from "../source/suggest.ts";
import type { Collection, Template } from "./collection.ts";
import type { InspectedPreset } from "./inspect-preset.ts";
import { idOf, type Named } from "./kinds.ts";
import { applyPreset, planUpdate, type Update } from "./plan-update.ts";
import { readPresetReceipts, readReceipt, writeReceipt } from "./receipts.ts";
import { SourceEdit, type SourcePlan } from "./source-edit.ts";

/** Each installed copy, by its template's name, with where it came from. */
export function listCopies(root: string): (Named & { from: string })[] {
  const edit = new SourceEdit(root);
  return edit.items.flatMap((item) => {
    const receipt = item.managedBy === "bylaw" && readReceipt(edit, item);
    return receipt ? { kind: item.kind, name: receipt.template, from: receipt.from } : [];
  });
}

interface SharedUpdate extends Pick<Update, "resolve"> {
  /** Install it in full, or follow it as the preset that it is here, or only refresh single copies. */
  as: "new preset" | "preset" | "copies";
  /** What receipts called the same source before, as at another ref. */
  formerly: string[];
}

/** Plans installing or refreshing what comes from a source other than the catalog. */
export function planShared(
  root: string,
  given: Collection,
  { as, formerly, resolve }: SharedUpdate,
): Promise<SourcePlan> {
  const edit = new SourceEdit(root);
  const { from = "" } = given;
  const isSame = (receipt?: { from: string }) => receipt !== undefined && [from, ...formerly].includes(receipt.from);
  for (const item of edit.items) {
    const receipt = readReceipt(edit, item);
    if (receipt && isSame(receipt)) writeReceipt(edit, idOf(item), { ...receipt, from });
  }
  const presets = readPresetReceipts(edit);
  // It keeps the name that it was installed under, even if it has another by now.
  const [name = given.name, receipt] = [...presets].find(([, other]) => isSame(other)) ?? [];
  if (receipt) writeReceipt(edit, `presets/${name}`, { ...receipt, from });
  else if (as === "new preset" && presets.has(name)) {
    const message = `a preset "${name}" is installed already, from ${presets.get(name)?.from}`;
    fail({ code: "name-collision", message, hint: `Take that out first: bylaw preset remove ${name}` });
  }

  // Many policies are called "default", and a project's own must not keep a preset's denials out.
  const fitted = (template: Template) => {
    const renamed = { ...template, name: `${name}-${template.name}` };
    const isTaken = edit.holderOf(template) && !isSame(readReceipt(edit, template));
    const addsUp = template.kind === "policy" || template.kind === "hook";
    return addsUp && as !== "copies" && (isTaken || isSame(readReceipt(edit, renamed))) ? renamed : template;
  };
  const collection = { ...given, name, templates: given.templates.map(fitted) };
  return planUpdate(root, {
    resolve,
    after: edit.finish("update").records,
    collections: [collection],
    presets: as === "preset" ? [collection] : [],
    preset: as === "new preset" ? collection : undefined,
  });
}

/** Plans taking out what a preset brought, except for what has been edited since. */
export async function planRemovePreset(root: string, name: string): Promise<SourcePlan> {
  const edit = new SourceEdit(root);
  const installed = readPresetReceipts(edit);
  const from = installed.get(name)?.from;
  if (from === undefined) {
    const hint =
      installed.size > 0 ? hintFor(name, [...installed.keys()]) : 'One under "extends" goes when you delete its entry.';
    fail({ code: "unknown-preset", message: `no preset "${name}" is installed`, hint });
  }
  await applyPreset(edit, { name, from, templates: [], settings: {} }, false);
  writeReceipt(edit, `presets/${name}`, undefined);
  return edit.finish("remove");
}

/** The grants that a plan would bring into the source, or change there. */
export function grantsIn(
  plan: SourcePlan,
  { collection, grants }: InspectedPreset,
): Pick<Grant, "path" | "line" | "summary">[] {
  const changesSettings = plan.changes.some(({ path }) => path === SETTINGS_FILE);
  const inSettings = changesSettings ? grants.filter(({ file }) => file === "bylaw.yaml") : [];
  const inTemplates = collection.templates.flatMap((template) => {
    const { kind, name, sources } = template;
    const [main, ...companions] = sources;
    const steps = plan.steps.filter((step) => step.kind === kind && step.action !== "keep" && step.action !== "remove");
    const isChanged = steps.some((step) => step.template === name || step.name === `${collection.name}-${name}`);
    const own = grants.filter(
      ({ path, summary }) => path === main?.path && (kind !== "mcp" || summary.includes(`"${name}"`)),
    );
    if (!isChanged) return changesSettings && main?.bytes && asBuffer(main.bytes).includes("{{") ? own : [];

    const runs = kind === "hook" || kind === "mcp";
    const scripts = companions
      .filter(({ path }) => runs || grants.some((grant) => grant.path === path))
      .filter(({ pathInLayer }) => isTouched(plan, pathInLayer))
      .map(({ path }) => ({ path, summary: SCRIPT_SUMMARY }));
    const unread =
      runs && own.length === 0 && main ? [{ path: main.path, summary: "it has commands for other agents" }] : [];
    return [...own, ...unread, ...scripts];
  });
  return [...new Set([...inSettings, ...inTemplates])];
}

/** A copy may have another name, so only the end of the path is the same. */
function isTouched({ changes }: SourcePlan, pathInLayer: string): boolean {
  const ending = /^\w+\/[^/.]*(.*)$/.exec(pathInLayer)?.[1] ?? "";
  return changes.some(({ path, after }) => after && path.endsWith(ending));
}
