import { compareText } from "../data.ts";
import { type DataEditor, loadEditor } from "../formats/data-editor.ts";
import { collectErrors, distinctNotices, throwOnErrors } from "../notice.ts";
import { Disk, type Pending } from "../project/disk.ts";
import type { Rendering } from "../render/render.ts";
import type { Plan } from "./changes.ts";
import { claimIgnoreBlock } from "./claim-ignore-block.ts";
import { followMoves } from "./follow-moves.ts";
import { arrangeForGit } from "./ignore-outputs.ts";
import { type JudgeOptions, judgeFor, type PlanOptions } from "./judge.ts";
import { locateOutputs } from "./locate-outputs.ts";
import type { Lock } from "./lock.ts";
import { findObstacles } from "./obstacles.ts";
import type { Output, OutputFormat } from "./outputs.ts";
import { readOwnership } from "./ownership.ts";
import { holdsOthers, planOutput } from "./plan-output.ts";
import { planRecords } from "./plan-records.ts";

/** Compares what should be there with the lock and the disk. It reads, and never writes. */
export function plan(rendering: Rendering, options: PlanOptions = {}): Promise<Plan> {
  return planWith(rendering, options);
}

export async function planWith(rendering: Rendering, options: JudgeOptions, pending: Pending = []): Promise<Plan> {
  const disk = new Disk(rendering.root, pending);
  const notices = [...rendering.notices];
  const wanted = locateOutputs(disk, rendering, notices);

  const ownership = readOwnership(disk);
  const { owned } = ownership;
  followMoves(disk, owned, wanted, notices);
  const hasGuessed = claimIgnoreBlock(disk, owned, wanted.team);

  const editors = await loadEditors([...wanted.team, ...wanted.personal, ...owned.files.values()]);
  const planning = { disk, editors, judge: judgeFor(ownership, options) };
  const isShared = (output: Output) => holdsOthers(output, owned.files.get(output.path), planning);
  const { outputs, local } = arrangeForGit(rendering.outputs, wanted, isShared, notices);
  const plans = [...orphansOf(owned, outputs), ...outputs].flatMap(
    (output) => collectErrors(notices, () => planOutput(output, owned.files.get(output.path), planning)) ?? [],
  );

  const changes = plans.flatMap((planned) => planned.changes).sort((a, b) => compareText(a.path, b.path));
  const allNotices = [...notices, ...plans.flatMap((planned) => planned.notices), ...findObstacles(disk, changes)];
  throwOnErrors(allNotices);
  return {
    root: disk.root,
    changes,
    ...planRecords(plans, local, ownership, rendering.pins),
    conflicts: plans.flatMap((planned) => planned.conflicts),
    backupReason: hasGuessed || plans.some(({ needsBackup }) => needsBackup) ? "generate" : undefined,
    notices: distinctNotices(allNotices),
  };
}

/** The owned paths that nothing wants any more, as outputs with no pieces. */
function orphansOf(owned: Lock, outputs: Output[]): Output[] {
  const wanted = new Set(outputs.map(({ path }) => path));
  return [...owned.files].flatMap(([path, { format }]) =>
    wanted.has(path) ? [] : { path, format, pieces: new Map() },
  );
}

export async function loadEditors(files: { format: OutputFormat }[]): Promise<Map<OutputFormat, DataEditor>> {
  const editors = new Map<OutputFormat, DataEditor>();
  for (const format of new Set(files.map((file) => file.format))) {
    if (format !== "file" && format !== "blocks") editors.set(format, await loadEditor(format));
  }
  return editors;
}
