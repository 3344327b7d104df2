import { apply, type Plan } from "@bylaw/core";
import type { Outcome } from "./outcome.ts";
import { changesAsData, formatBackup, formatChanges, formatResult } from "./print/changes.ts";

/** Applies a plan, or under `--dry-run` lists it. */
export async function carryOut(type: string, plan: Plan, dryRun: boolean, ifNothing: string): Promise<Outcome> {
  const { backup } = dryRun ? {} : await apply(plan);
  const { changes, notices } = plan;
  const lines = [
    ...(dryRun ? [...formatChanges(changes), ""] : []),
    formatResult(changes, dryRun),
    ...formatBackup(backup),
  ];
  return {
    data: { type, dryRun, changes: changesAsData(changes), backup },
    text: changes.length > 0 ? lines.join("\n") : ifNothing,
    notices,
  };
}
