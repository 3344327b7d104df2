import { mkdirSync, renameSync, rmdirSync, unlinkSync } from "node:fs";
import { createBackup } from "../backup/create-backup.ts";
import { fail } from "../notice.ts";
import type { Change, Plan } from "../plan/changes.ts";
import { Disk, type FileState, PLAIN_MODE, sameState } from "../project/disk.ts";
import { explainFailure } from "../project/file-errors.ts";
import { LOCAL_FOLDER, PENDING_FILE, SETTINGS_FILE, SOURCE_FOLDER, WRITTEN_FILE } from "../project/layout.ts";
import { parentOf } from "../project/paths.ts";
import { exclusively } from "./run-lock.ts";
import { Staging } from "./staging.ts";

export interface Applied {
  /** The id of the backup, if one was made. */
  backup?: string;
}

/**
 * The only writer of outputs. Whenever it is cut short, every file is whole, and the journal tells the next run
 * which of them are Bylaw's.
 */
export async function apply(plan: Plan): Promise<Applied> {
  if (plan.conflicts.length > 0) fail({ code: "conflicts", message: "the plan has conflicts that need a decision" });
  if (plan.changes.length + plan.records.length === 0 && plan.journal === undefined) return {};
  const disk = new Disk(plan.root);
  const localFolder = disk.absolute(disk.resolve(LOCAL_FOLDER));
  explainFailure("write", LOCAL_FOLDER, () => mkdirSync(localFolder, { recursive: true }));

  return exclusively(localFolder, () => {
    const staging = explainFailure("write", LOCAL_FOLDER, () => new Staging(localFolder));
    try {
      return write(plan, new Disk(plan.root), staging);
    } finally {
      staging.discard();
    }
  });
}

function write(plan: Plan, disk: Disk, staging: Staging): Applied {
  const stage = (path: string, state: FileState) => {
    const commit = explainFailure("write", path, () => staging.stage(state, disk.absolute(path)));
    return () => explainFailure("write", path, commit);
  };
  const writeOwn = (file: string, text: string) =>
    stage(disk.resolveParent(file), { kind: "file", bytes: Buffer.from(text), mode: PLAIN_MODE })();

  const changes = plan.changes.filter((change) => isStillDue(disk, change));
  // Another run of the same source may have written the records first, and this run's are as good.
  const all = [...changes, ...plan.records];
  const steps = all.flatMap(({ path, after }) => (after ? [stage(path, after)] : []));
  const isMissing = (file: string) => !disk.stat(disk.resolveParent(file));
  if (isMissing(`${LOCAL_FOLDER}/.gitignore`)) writeOwn(`${LOCAL_FOLDER}/.gitignore`, "*\n");
  const backup = plan.backupReason && changes.length > 0 ? createBackup(disk, plan.backupReason, all) : undefined;

  if (plan.journal !== undefined) writeOwn(PENDING_FILE, plan.journal);
  for (const { path } of changes.filter(({ after }) => !after)) remove(disk, path);
  for (const step of steps) step();
  for (const { path } of plan.records.filter(({ path, after }) => !after && disk.stat(path))) remove(disk, path);
  if (!isMissing(SETTINGS_FILE) && isMissing(`${SOURCE_FOLDER}/.gitignore`)) {
    writeOwn(`${SOURCE_FOLDER}/.gitignore`, "/bylaw.local.yaml\n");
  }
  if (plan.journal !== undefined) {
    const [pending, written] = [PENDING_FILE, WRITTEN_FILE].map((file) => disk.absolute(disk.resolveParent(file)));
    explainFailure("write", WRITTEN_FILE, () => renameSync(pending as string, written as string));
  }
  return { backup };
}

/** Time passes between plan and apply: a person may have been at a prompt, or another Bylaw at work. */
function isStillDue(disk: Disk, { path, before, after }: Change): boolean {
  const current = disk.resolveParent(path) === path ? disk.read(path) : null;
  if (current !== null && sameState(current, before)) return true;
  if (current !== null && sameState(current, after)) return false;
  fail({ code: "stale-plan", path, message: "this changed while Bylaw was at work", hint: "Run the command again." });
}

/** Removes a file, and each folder that this leaves empty. */
function remove(disk: Disk, path: string): void {
  explainFailure("write", path, () => unlinkSync(disk.absolute(path)));
  try {
    for (let folder = parentOf(path); folder; folder = parentOf(folder)) rmdirSync(disk.absolute(folder));
  } catch {
    // The folder holds something else.
  }
}
