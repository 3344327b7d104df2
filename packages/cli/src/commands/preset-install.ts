import { existsSync } from "node:fs";
import { hintFor, isRemote, listCopies, listPresets, planRemovePreset, planShared } from "@bylaw/core";
import { CATALOG, PRESETS } from "../catalog.ts";
import { type ChangeOptions, changeSource } from "../change-source.ts";
import { findRoot } from "../find-root.ts";
import { type Outcome, refuse } from "../outcome.ts";
import { entryFor, inspect, inspectParts, openLatest, requireConsent } from "../shared-preset.ts";
import { reportOverlaps, settle, type UpdateOptions, updateTemplates } from "./update.ts";
import { reportBehind } from "./update-pins.ts";

export async function install(options: UpdateOptions, typed: string): Promise<Outcome> {
  if (isBuiltIn(typed)) return updateTemplates({ ...options, preset: typed });
  const root = findRoot(options);
  return copyFrom(root, entryFor(root, typed), options, true);
}

/** A bare word that is no folder here is the name of a built-in preset, or a slip for one. */
export function isBuiltIn(typed: string): boolean {
  return PRESETS.includes(typed) || (/^\w[\w-]*$/.test(typed) && !isRemote(typed) && !existsSync(typed));
}

export function updateFrom(options: UpdateOptions, typed: string): Promise<Outcome> {
  const root = findRoot(options);
  return copyFrom(root, entryFor(root, typed), options, false);
}

export async function update(options: UpdateOptions, name?: string): Promise<Outcome> {
  const root = findRoot(options);
  const installed = listPresets(root);
  const chosen = installed.filter((preset) => name === undefined || preset.name === name);
  if (name !== undefined && chosen.length === 0) {
    const names = installed.map((preset) => preset.name);
    const hint = names.length > 0 ? hintFor(name, names) : 'To move what is under "extends", run "bylaw update".';
    refuse("unknown-preset", `no preset "${name}" is installed`, hint);
  }
  const outcomes: Outcome[] = [];
  for (const { from } of chosen) {
    const outcome = await (from === CATALOG ? updateTemplates(options) : copyFrom(root, from, options, false));
    if (outcome.exitCode) return outcome;
    outcomes.push(outcome);
  }
  const all = (key: string) => outcomes.flatMap(({ data }) => data[key] ?? []);
  return {
    data: {
      type: "update",
      dryRun: options.dryRun ?? false,
      items: all("items"),
      changes: all("changes"),
      backup: all("backup").at(-1),
    },
    text: [...new Set(outcomes.map(({ text }) => text))].join("\n\n") || "No preset is installed.",
    notices: outcomes.flatMap(({ notices = [] }) => notices),
  };
}

export async function remove(options: ChangeOptions, name: string): Promise<Outcome> {
  return changeSource("remove", await planRemovePreset(findRoot(options), name), options);
}

async function copyFrom(root: string, entry: string, options: UpdateOptions, isNew: boolean): Promise<Outcome> {
  const sources = openLatest(root, options);
  const isFromThere = ({ from }: { from: string }) => from !== CATALOG && sources.isSame(from, entry);
  const [presets, copies] = [listPresets(root).filter(isFromThere), listCopies(root).filter(isFromThere)];
  const as = isNew ? "new preset" : presets.length > 0 ? "preset" : "copies";
  if (as === "copies" && copies.length === 0) {
    const hint = '"bylaw list" shows where each thing came from. To move what is under "extends", leave out --from.';
    refuse("not-installed", `nothing here was installed from ${entry}`, hint);
  }
  const preset =
    as === "copies"
      ? (await inspectParts(root, sources, entry, copies)).preset
      : await inspect(root, sources, await sources.open(entry));
  const { templates, settings } = preset.collection;
  if (isNew && templates.length + Object.keys(settings).length === 0) {
    refuse(
      "invalid-source",
      `there is no preset at ${entry}`,
      'Name the folder that holds it, or take a skill with "bylaw add skill NAME --from".',
    );
  }

  const formerly = [...presets, ...copies].map(({ from }) => from);
  const planWith = (resolve?: Parameters<typeof planShared>[2]["resolve"]) =>
    planShared(root, preset.collection, { as, formerly, resolve });
  if (options.check) return reportBehind([], await planWith(), `bylaw update --from ${entry}`);
  const plan = await settle(planWith, options);
  if (plan.conflicts.length > 0) return reportOverlaps(plan, options);
  plan.notices.push(...(await requireConsent(plan, preset, options)));
  return changeSource(isNew ? "install" : "update", plan, options, { ifNothing: "Everything is up to date." });
}
