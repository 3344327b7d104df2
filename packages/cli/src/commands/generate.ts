import { existsSync } from "node:fs";
import { join } from "node:path";
import { apply, BylawError, flagsInGit, type Notice, type Plan, plan, type Resolution } from "@bylaw/core";
import { findRoot } from "../find-root.ts";
import { LOCK_FILES } from "../lock-files.ts";
import { openSource, type SelectOptions } from "../open-source.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { changesAsData, formatBackup, formatChanges, formatResult, formatSummary, REASONS } from "../print/changes.ts";
import { colors } from "../print/style.ts";
import { LastRun } from "../quick/last-run.ts";
import { canAsk } from "../terminal.ts";
import { hasConsent } from "../trust.ts";

export interface GenerateOptions extends SelectOptions {
  dryRun?: boolean;
  onConflict?: Resolution;
  force?: boolean;
  /** Ask nothing, even at a terminal. */
  yes?: boolean;
}

/** A plan goes stale when an editor or another Bylaw writes first. Planning again settles that. */
const ATTEMPTS = 3;

export function generate(options: GenerateOptions): Promise<Outcome> {
  return generateAndTell(options, () => {});
}

/** The same, but a run that had nothing to do is not repeated until something that it read has changed. */
export async function generateUnlessDone(options: GenerateOptions): Promise<Outcome> {
  const root = findRoot(options);
  // A template may depend on anything, and a first run always has work to do.
  const hasLock = LOCK_FILES.some((path) => existsSync(join(root, path)));
  if (options.trust || hasConsent(root) || !hasLock) return generate(options);
  const lastRun = new LastRun<Outcome>(root, [options, colors.isColorSupported]);
  return (
    lastRun.recall() ??
    lastRun.record(
      () => generate(options),
      (outcome) => (outcome.exitCode || outcome.wasAsked ? undefined : outcome),
    )
  );
}

/** `onLoad` learns the folders that the source was read from. */
export async function generateAndTell(options: GenerateOptions, onLoad: (layers: string[]) => void): Promise<Outcome> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await generateOnce(options, onLoad);
    } catch (error) {
      const isStale = error instanceof BylawError && error.notices.some(({ code }) => code === "stale-plan");
      if (!isStale || attempt === ATTEMPTS) throw error;
    }
  }
}

async function generateOnce(options: GenerateOptions, onLoad: (layers: string[]) => void): Promise<Outcome> {
  const opened = await openSource(options);
  const { source, rendering, selection, targets, visible } = opened;
  onLoad(source.layers);
  const { dryRun = false } = options;
  const resolution = options.force ? "keep-incoming" : options.onConflict;
  let planned = await plan(rendering, { ...selection, resolve: () => resolution });
  const wasAsked = planned.conflicts.length > 0 && canAsk(options) && !dryRun;
  if (wasAsked) planned = await (await import("../settle-conflicts.ts")).settleConflicts(opened, planned.conflicts);
  const notices = visible(planned.notices);
  if (planned.conflicts.length > 0) return reportConflicts(planned, notices, options);

  const { backup } = dryRun ? {} : await apply(planned);
  const { changes } = planned;
  const restsOnHooks = source.gitHooks.state === "on" || flagsInGit(source.flags).some(({ hasStandIn }) => !hasStandIn);
  const wantsHooks = restsOnHooks && !options.target && !options.type;
  const hooks = wantsHooks ? await (await import("./hooks-install.ts")).keepHooksCurrent(options, source) : undefined;
  const lines = [
    ...(dryRun && changes.length > 0 ? [...formatChanges(changes), ""] : []),
    formatSummary(targets, changes, dryRun),
    "",
    changes.length > 0 ? formatResult(changes, dryRun) : "Everything is up to date.",
    ...formatBackup(backup),
    ...(hooks?.text ? ["", hooks.text] : []),
  ];
  return {
    data: { type: "generate", dryRun, targets, changes: changesAsData(changes), backup, gitHooks: hooks?.data },
    text: lines.join("\n"),
    notices: [...notices, ...visible(hooks?.notices ?? [])],
    wasAsked,
  };
}

const CONFLICT_HINT =
  'Nothing was written. To keep an edit, move it into .bylaw/ with "bylaw adopt". Or generate with --force (it makes a backup), or with --on-conflict keep-current.';

export function reportConflicts(
  { conflicts }: Plan,
  notices: Notice[],
  options: CommonOptions,
  hint = CONFLICT_HINT,
): Outcome {
  const errors = conflicts.map(
    ({ label, reason }, index): Notice => ({
      code: "conflict",
      level: "error",
      message: `${label} ${REASONS[reason]}`,
      hint: index === conflicts.length - 1 ? hint : undefined,
    }),
  );
  const isAlwaysJson = options.json || !process.stdout.isTTY;
  return { exitCode: 2, data: { type: "conflicts", items: conflicts }, isAlwaysJson, notices: [...notices, ...errors] };
}
