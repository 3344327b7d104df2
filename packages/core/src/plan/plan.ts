import { compareText } from "../data.ts";
import { type DataEditor, loadEditor } from "../formats/data-editor.ts";
import { collectErrors, distinctNotices, throwOnErrors } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import { LOCAL_LOCK_FILE, LOCK_FILE, PENDING_FILE } from "../project/layout.ts";
import type { Rendering } from "../render/render.ts";
import type { Plan } from "./changes.ts";
import { PartLines } from "./fingerprint.ts";
import { arrangeForGit } from "./ignore-outputs.ts";
import { judgeFor, type PlanOptions } from "./judge.ts";
import { locateOutputs } from "./locate-outputs.ts";
import { Lock, printLock } from "./lock.ts";
import { findObstacles } from "./obstacles.ts";
import { findOrphans, isDoubtfulDelete } from "./orphans.ts";
import type { Output, OutputFormat } from "./outputs.ts";
import { readOwnership } from "./ownership.ts";
import { type OutputPlan, openDocument, type Planning, planOutput } from "./plan-output.ts";
import { planRecord } from "./plan-record.ts";

/** Compares what should be there with the lock and the disk. It reads, and never writes. */
export async function plan(rendering: Rendering, options: PlanOptions = {}): Promise<Plan> {
  const disk = new Disk(rendering.root);
  const notices = [...rendering.notices];
  const ownership = readOwnership(disk);
  const team = locateOutputs(disk, rendering.team, notices);
  const personal = rendering.personal ? locateOutputs(disk, rendering.personal, notices) : team;

  const ownedAs = ({ path, format }: Output) => {
    const owned = ownership.owned.files.get(path);
    return owned?.format === format ? owned : undefined;
  };
  const editors = await loadEditors([...team, ...personal, ...ownership.owned.files.values()]);
  const planning: Planning = { disk, editors, judge: judgeFor(ownership, team, new PartLines(), options) };
  const holdsOthers = (output: Output) =>
    collectErrors(
      notices,
      () => openDocument(output, ownedAs(output), disk.readBytes(output.path), planning).rewrite(new Map()).bytes,
    ) !== undefined;
  const { outputs, local } = arrangeForGit(rendering.outputs, team, personal, holdsOthers, notices);

  const [committedLock, localLock] = [new Lock(), new Lock()];
  const lockFor = (path: string) => (local.has(path) ? localLock : committedLock);
  for (const { path, pieces } of outputs)
    for (const { parts } of pieces.values()) if (parts) lockFor(path).parts.addParts(parts);
  const orphans = findOrphans(disk, ownership.owned, outputs, notices);
  for (const { path } of orphans) if (!ownership.committed.files.has(path)) local.add(path);

  const plans: OutputPlan[] = [];
  for (const output of [...orphans, ...outputs]) {
    const lock = lockFor(output.path);
    const judge = judgeFor(ownership, team, lock.parts, options);
    const planned = collectErrors(notices, () => planOutput(output, ownedAs(output), { ...planning, judge }));
    if (planned?.owned) lock.files.set(output.path, planned.owned);
    if (planned) plans.push(planned);
  }
  const changes = plans.flatMap((planned) => planned.changes).sort((a, b) => compareText(a.path, b.path));
  notices.push(...plans.flatMap((planned) => planned.notices), ...findObstacles(disk, changes));
  throwOnErrors(notices);

  // An output that stays as it is may still hold lines of an earlier source.
  const leavesSome = options.targets || options.types || plans.some((planned) => planned.notices.length > 0);
  for (const [source, hashes] of leavesSome ? ownership.owned.parts.bySource : []) {
    (rendering.outputs === "ignored" ? localLock : committedLock).parts.addHashes(source, hashes);
  }

  const records = [...planRecord(disk, LOCK_FILE, committedLock), ...planRecord(disk, LOCAL_LOCK_FILE, localLock)];
  const hasWork = changes.length + records.length > 0 || disk.stat(disk.resolve(PENDING_FILE));
  const needsBackup =
    plans.some(({ losesEdits }) => losesEdits) || changes.some((change) => isDoubtfulDelete(change, ownership));
  return {
    root: disk.root,
    changes,
    records,
    conflicts: plans.flatMap((planned) => planned.conflicts),
    backupReason: needsBackup ? "generate" : undefined,
    journal: hasWork ? printLock(new Lock().add(ownership.pending).add(committedLock).add(localLock)) : undefined,
    notices: distinctNotices(notices),
  };
}

async function loadEditors(files: { format: OutputFormat }[]): Promise<Map<OutputFormat, DataEditor>> {
  const editors = new Map<OutputFormat, DataEditor>();
  for (const format of new Set(files.map((file) => file.format))) {
    if (format !== "file" && format !== "blocks") editors.set(format, await loadEditor(format));
  }
  return editors;
}
