import { apply, BylawError, type Notice, type Plan, type SourcePlan } from "@bylaw/core";
import { loadSource } from "./open-source.ts";
import type { CommonOptions, Outcome } from "./outcome.ts";
import { changesAsData, formatBackup, formatChanges, formatResult } from "./print/changes.ts";
import { formatSteps } from "./print/items.ts";

export interface ChangeOptions extends CommonOptions {
  dryRun?: boolean;
  /** Sees the plan before it is applied. It may refuse, or have something to say. */
  review?(plan: SourcePlan): Promise<Notice[]>;
}

interface Wording {
  ifNothing?: string;
  next?: string;
}

/** Applies a plan for the source, or under `--dry-run` lists it. */
export async function changeSource(
  type: string,
  plan: SourcePlan,
  options: ChangeOptions,
  { ifNothing = "Nothing changed.", next = 'Run "bylaw generate".' }: Wording = {},
): Promise<Outcome> {
  const { dryRun = false } = options;
  const { changes, steps } = plan;
  const notices = [...plan.notices, ...((await options.review?.(plan)) ?? [])];
  const { backup } = dryRun ? {} : await applyUnlessItBreaks(plan, options);
  const ending = dryRun
    ? [...formatChanges(changes), "", formatResult(changes, true)]
    : [...formatBackup(backup), next];
  const paragraphs = [dryRun ? [] : formatSteps(steps), changes.length > 0 ? ending : [ifNothing]];
  return {
    data: { type, dryRun, items: steps, changes: changesAsData(changes), backup },
    text: paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n"),
    notices,
  };
}

/** Only a whole load shows that a change goes against a layer, as when a flag is locked. */
async function applyUnlessItBreaks(plan: Plan, options: CommonOptions) {
  if (plan.changes.length === 0) return apply(plan);
  const wasValid = (await errorsInSource(options)).length === 0;
  const applied = await apply(plan);
  const errors = wasValid ? await errorsInSource(options) : [];
  if (errors.length === 0) return applied;
  const reversed = [...plan.changes, ...plan.records].map((it) => ({ ...it, before: it.after, after: it.before }));
  await apply({ ...plan, changes: reversed, records: [], backupReason: undefined });
  const message = "that would leave the source with errors, so nothing was changed";
  throw new BylawError([...errors, { code: "invalid-result", level: "error", message }]);
}

async function errorsInSource(options: CommonOptions): Promise<Notice[]> {
  try {
    // As under --json, so that it asks nothing.
    await loadSource({ ...options, json: true });
    return [];
  } catch (error) {
    if (!(error instanceof BylawError)) throw error;
    return error.notices.filter(
      ({ level, code }) => level === "error" && code !== "needs-trust" && code !== "needs-consent",
    );
  }
}
