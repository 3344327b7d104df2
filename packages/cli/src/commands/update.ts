import { type Conflict, listPresets, type Notice, planUpdate, type Resolution, type SourcePlan } from "@bylaw/core";
import { CATALOG, PRESETS, readCatalog, readPreset } from "../catalog.ts";
import { type ChangeOptions, changeSource } from "../change-source.ts";
import { findRoot } from "../find-root.ts";
import type { Outcome } from "../outcome.ts";
import { canAsk } from "../terminal.ts";
import { afterMovingPins, findMoves, reportBehind } from "./update-pins.ts";

export interface UpdateOptions extends ChangeOptions {
  preset?: string;
  onConflict?: Resolution;
  force?: boolean;
  check?: boolean;
}

export async function update(options: UpdateOptions & { from?: string }): Promise<Outcome> {
  if (options.from !== undefined) return (await import("./preset-install.ts")).updateFrom(options, options.from);
  return updateTemplates(options, options.preset === undefined);
}

export async function updateTemplates(options: UpdateOptions, withPins = false): Promise<Outcome> {
  const root = findRoot(options);
  const preset = options.preset === undefined ? undefined : readPreset(options.preset);
  const followed = listPresets(root).filter(({ name, from }) => from === CATALOG && PRESETS.includes(name));
  const sources = { collections: [readCatalog()], presets: followed.map(({ name }) => readPreset(name)), preset };
  if (options.check) return reportBehind((await findMoves(options)).moves, await planUpdate(root, sources));
  const plan = await settle((resolve) => planUpdate(root, { ...sources, resolve }), options);
  if (plan.conflicts.length > 0) return reportOverlaps(plan, options);
  const updateCopies = () => changeSource("update", plan, options, { ifNothing: "Everything is up to date." });
  return withPins ? afterMovingPins(options, updateCopies) : updateCopies();
}

type Resolve = (conflict: Conflict) => Resolution | undefined;

/** Settles conflicts by the options, or at a terminal by asking. */
export async function settle(planWith: (resolve: Resolve) => Promise<SourcePlan>, options: UpdateOptions) {
  const plan = await planWith(() => (options.force ? "keep-incoming" : options.onConflict));
  if (plan.conflicts.length === 0 || !canAsk(options) || options.dryRun) return plan;
  const shown = new Map(plan.conflicts.map(({ label, currentContent }) => [label, currentContent]));
  const choices = await (await import("../prompts.ts")).chooseResolutions(plan.conflicts, "the template's version");
  // A choice holds only for the text that the person saw.
  return planWith(({ label, currentContent }) =>
    shown.get(label) === currentContent ? choices.get(label) : undefined,
  );
}

export function reportOverlaps({ conflicts, notices }: SourcePlan, options: UpdateOptions): Outcome {
  const hint =
    "Nothing was written. Update with --on-conflict keep-current or keep-incoming, which decides only the lines that overlap.";
  const errors = conflicts.map(
    ({ path }, index): Notice => ({
      code: "conflict",
      level: "error",
      path,
      message: "your edit overlaps a change in its template",
      hint: index === conflicts.length - 1 ? hint : undefined,
    }),
  );
  const isAlwaysJson = options.json || !process.stdout.isTTY;
  return { exitCode: 2, data: { type: "conflicts", items: conflicts }, isAlwaysJson, notices: [...notices, ...errors] };
}
