import { distinctNotices, throwOnErrors } from "../notice.ts";
import type { Change, Plan } from "../plan/changes.ts";
import { followOn, joinChanges } from "../plan/join-changes.ts";
import type { PlanOptions } from "../plan/judge.ts";
import { findObstacles } from "../plan/obstacles.ts";
import { planWith } from "../plan/plan.ts";
import { Disk } from "../project/disk.ts";
import { type Rendering, render } from "../render/render.ts";
import { type LoadOptions, loadAfter, type Source } from "../source/load.ts";
import type { ImportDraft } from "./draft-import.ts";
import type { Removal } from "./ledger.ts";
import { removeOriginals } from "./remove-originals.ts";
import { checkDelivered, findLooseEnds } from "./review-import.ts";

export type PlanImportOptions = Omit<LoadOptions, "root"> & Pick<PlanOptions, "resolve">;

export interface ImportPlan {
  /** Writes the source, removes the originals and generates, under one backup. */
  plan: Plan;
  /** The part of the plan that is in the source. */
  sourceChanges: Change[];
  source: Source;
  rendering: Rendering;
}

/** Loads, renders and plans the project as it will be after the import, and joins all of that into one plan. */
export async function planImport(draft: ImportDraft, options: PlanImportOptions): Promise<ImportPlan> {
  const { root, hidden, replaced, removals, report } = draft;
  // Applying would add this by itself, where no backup could take it back.
  if (draft.source.isFree(".gitignore")) draft.source.add(".gitignore", "/bylaw.local.yaml\n");
  const sourceChanges = draft.source.changes;
  const view = new Disk(root, hidden);
  const pendingWith = (going: Removal[], outputs?: Rendering["team"]) => {
    const removed = followOn(hidden, removeOriginals(view, going, outputs));
    return [...new Map([...replaced, ...removed, ...sourceChanges].map((change) => [change.path, change])).values()];
  };

  // Which entries of a shared file can stay in place is known only once the outputs are.
  const source = await loadAfter(pendingWith(removals.filter(({ key }) => !key)), { ...options, root });
  const rendering = render(source);
  const pending = pendingWith(removals, rendering.team);
  checkDelivered(source, report, pending);
  const generating = await planWith(rendering, { resolve: options.resolve }, pending);

  const changes = joinChanges(pending, generating.changes);
  const disk = new Disk(
    root,
    changes.filter(({ before, after }) => before?.kind === "link" && !after),
  );
  throwOnErrors(findObstacles(disk, changes));
  const notices = [...draft.notices, ...findLooseEnds(disk, changes, sourceChanges), ...generating.notices];
  const backupReason = pending.length > 0 ? "import" : generating.backupReason;
  return {
    plan: { ...generating, changes, backupReason, notices: distinctNotices(notices) },
    sourceChanges,
    source,
    rendering,
  };
}
