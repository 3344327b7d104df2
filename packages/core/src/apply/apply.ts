import { mkdirSync, readdirSync, renameSync, rmdirSync, unlinkSync } from "node:fs";
import { sweepBackups } from "../backup/backups.ts";
import { createBackup, nextBackupId } from "../backup/create-backup.ts";
import { fail } from "../notice.ts";
import type { Change, Plan } from "../plan/changes.ts";
import { Disk, type FileState, PLAIN_MODE, sameState } from "../project/disk.ts";
import { explainFailure } from "../project/file-errors.ts";
import {
  LOCAL_FOLDER,
  locateOwn,
  PENDING_FILE,
  SETTINGS_FILE,
  SOURCE_FOLDER,
  WRITTEN_FILE,
} from "../project/layout.ts";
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
  const localFolder = disk.absolute(locateOwn(disk, LOCAL_FOLDER));
  const hadSource = disk.stat(SOURCE_FOLDER) !== undefined;
  explainFailure("write", LOCAL_FOLDER, () => mkdirSync(localFolder, { recursive: true }));

  const applied = await exclusively(localFolder, () => {
    const staging = explainFailure("write", LOCAL_FOLDER, () => new Staging(localFolder));
    let applied: Applied | undefined;
    try {
      applied = write(plan, new Disk(plan.root), staging);
      return applied;
    } finally {
      explainFailure("write", LOCAL_FOLDER, () => staging.discard(!applied));
    }
  });
  // Writing into a preset's own folder must not make a project of it.
  const isBare = (folder: string) => readdirSync(disk.absolute(folder)).length === 1;
  if (!hadSource && isBare(SOURCE_FOLDER) && isBare(LOCAL_FOLDER)) remove(disk, `${LOCAL_FOLDER}/.gitignore`);
  return applied;
}

function write(plan: Plan, disk: Disk, staging: Staging): Applied {
  const changed = plan.folder ? new Disk(plan.folder) : disk;
  const stage = (path: string, after: FileState, before?: FileState, on = disk) => {
    const commit = explainFailure("write", path, () => staging.stage(on.absolute(path), after, before));
    return () => explainFailure("write", path, commit);
  };
  const writeOwn = (file: string, text: string) =>
    stage(disk.resolveParent(file), { kind: "file", bytes: Buffer.from(text), mode: PLAIN_MODE })();
  const isMissing = (file: string) => !disk.stat(disk.resolveParent(file));
  const prepare = (changes: Change[], on: Disk) => [
    ...changes.flatMap(({ path, after }) => (after ? [] : [() => remove(on, path)])),
    ...changes.flatMap(({ path, before, after }) => (after ? [stage(path, after, before, on)] : [])),
  ];

  if (isMissing(`${LOCAL_FOLDER}/.gitignore`)) writeOwn(`${LOCAL_FOLDER}/.gitignore`, "*\n");
  // A real folder may take the place of a link to one, so what goes in it is not looked for behind the link.
  const links = new Set(plan.changes.filter(({ before, after }) => before?.kind === "link" && !after));
  const unlinked = links.size > 0 ? new Disk(changed.root, [...links]) : changed;
  const changes = plan.changes.filter((change) => isStillDue(links.has(change) ? changed : unlinked, change));
  const records = plan.records.filter((change) => isStillDue(disk, change));
  const steps = [...prepare(changes, changed), ...prepare(records, disk)];
  const reason = changes.length > 0 && plan.backupReason;
  const backup = reason ? nextBackupId(disk) : undefined;

  const isGenerating = plan.journal !== undefined && (plan.backupReason ?? "generate") === "generate";
  if (!isGenerating && !plan.folder && steps.length > (backup ? 0 : 1)) {
    explainFailure("write", LOCAL_FOLDER, () => staging.list([...changes, ...records], backup));
  }
  if (reason && backup) createBackup(disk, reason, [...changes, ...records], backup);
  if (plan.journal !== undefined) writeOwn(PENDING_FILE, plan.journal);
  for (const step of steps) step();
  if (!plan.folder && !isMissing(SETTINGS_FILE) && isMissing(`${SOURCE_FOLDER}/.gitignore`)) {
    writeOwn(`${SOURCE_FOLDER}/.gitignore`, "/bylaw.local.yaml\n");
  }
  sweepBackups(plan.root);
  if (plan.journal !== undefined) closeJournal(disk);
  return { backup };
}

/** What the run set out to write is now what it wrote. */
function closeJournal(disk: Disk): void {
  const at = (file: string) => disk.absolute(disk.resolveParent(file));
  explainFailure("write", WRITTEN_FILE, () => renameSync(at(PENDING_FILE), at(WRITTEN_FILE)));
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
