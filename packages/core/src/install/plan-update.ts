import { type DataMap, mergeMaps } from "../data.ts";
import type { Collection } from "./collection.ts";
import type { Item } from "./find-items.ts";
import { checkNewName, idOf, mainPathOf } from "./kinds.ts";
import { mergeSettings } from "./merge-settings.ts";
import { addCopy } from "./plan-add.ts";
import { removeItem } from "./plan-remove.ts";
import { readPresetReceipts, readReceipt, writeReceipt } from "./receipts.ts";
import { type EditOptions, SourceEdit, type SourcePlan } from "./source-edit.ts";
import { isUnedited, updateCopy } from "./update-copy.ts";

/** The origin of a managed file that has no receipt. */
const CATALOG = "catalog";

export interface Update extends EditOptions {
  /** The copies that came from these are brought up to date. */
  collections?: Collection[];
  /** Those of these that the project has are brought up to date: their settings, and which items they bring. */
  presets?: Collection[];
  /** A preset to apply in full. It takes the place of any other with the same `from`. */
  preset?: Collection;
}

/** Changes only items that say `managedBy: bylaw`. */
export async function planUpdate(root: string, update: Update): Promise<SourcePlan> {
  const { collections = [], presets = [], preset } = update;
  const edit = new SourceEdit(root, update);
  const installed = readPresetReceipts(edit);
  const followed = presets.filter(({ name, from }) => from !== preset?.from && installed.get(name)?.from === from);
  const removed: string[] = [];
  for (const each of followed) removed.push(...(await applyPreset(edit, each, false)));
  if (preset) removed.push(...(await applyPreset(edit, preset, true)));

  for (const item of edit.items) {
    if (!item.managedBy) warnIfUnreadable(edit, item);
    const isCopy = item.managedBy === "bylaw" && item.main.pathInLayer === mainPathOf(item) && !item.entry;
    if (!isCopy || removed.includes(idOf(item))) continue;
    const receipt = readReceipt(edit, item);
    const { from = CATALOG, template: name = item.name } = receipt ?? {};
    const sources = collections.filter((collection) => collection.from === from);
    const template = sources.flatMap(({ templates }) => templates).find((it) => idOf(it) === idOf({ ...item, name }));
    if (template) updateCopy(edit, item, template, receipt);
    else if (sources.length > 0) {
      const message = `${from} has no ${item.kind} "${name}" to update this from`;
      const hint = 'It stays as it is. Write "managedBy: user" to make it yours.';
      edit.notices.push({ code: "no-template", level: "warning", path: item.main.path, message, hint });
    }
  }
  return edit.finish("update");
}

/** A copy that cannot be read shows no stamp, and would be passed over without a word. */
function warnIfUnreadable(edit: SourceEdit, item: Item): void {
  const error = edit.reader.notices.find(({ level, path }) => level === "error" && path === item.main.path);
  if (!error || !readReceipt(edit, item)) return;
  edit.notices.push({ ...error, level: "warning", message: `${error.message}, so it was not updated` });
}

/** Returns the ids of the items that it removes. `restores` also brings back what a person took out. */
export async function applyPreset(edit: SourceEdit, preset: Collection, restores: boolean): Promise<string[]> {
  const { from, name, templates } = preset;
  checkNewName({ kind: "policy", name }, "preset");
  const earlier = [...readPresetReceipts(edit)].filter(([, receipt]) => receipt.from === from);
  const brought = new Set(earlier.flatMap(([, { items }]) => items));
  const base = earlier.map(([, { settings }]) => settings).reduce<DataMap>(mergeMaps, {});
  const settings = await mergeSettings(edit, base, preset.settings, restores);

  for (const template of templates) {
    const path = edit.holderOf(template);
    if (!path && (restores || !brought.has(idOf(template)))) {
      addCopy(edit, template, template.name);
      brought.add(idOf(template));
    } else if (path && restores && readReceipt(edit, template)?.from !== from) edit.tell("keep", template, { path });
  }

  const wanted = templates.map(idOf);
  const unwanted = edit.items.filter((item) => brought.has(idOf(item)) && !wanted.includes(idOf(item)));
  const removed = unwanted.filter((item) => {
    const receipt = item.managedBy === "bylaw" && readReceipt(edit, item);
    return receipt && isUnedited(edit, item, receipt);
  });
  for (const item of unwanted) {
    if (removed.includes(item)) removeItem(edit, item);
    else edit.tell("keep", item, { path: item.main.path });
  }

  for (const [other] of earlier.filter(([other]) => other !== name)) writeReceipt(edit, `presets/${other}`, undefined);
  const items = wanted.filter((id) => brought.has(id));
  if (from !== undefined) writeReceipt(edit, `presets/${name}`, { from, items, settings });
  return removed.map(idOf);
}
