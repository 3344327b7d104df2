import { readdirSync, rmSync } from "node:fs";
import { compareText, isMap } from "../data.ts";
import { refuseNewerFormat } from "../format-version.ts";
import { fail } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import { explainFailure } from "../project/file-errors.ts";
import { BACKUPS_FOLDER, locateOwn } from "../project/layout.ts";
import { cleanText } from "../project/text.ts";

/** What was at a path. A file's bytes lie in the backup as `files/SHA256`, where no agent takes them for rules. */
export type BackedUpFile = { path: string } & (
  | { kind: "file"; mode: number; sha256: string }
  | { kind: "link"; to: string }
  | { kind: "absent" }
);

export interface Backup {
  /** Sorts by time. */
  id: string;
  createdAt: string;
  /** The command that it was made for. */
  reason: string;
  files: BackedUpFile[];
}

const KEPT_BACKUPS = 50;
const BACKUP_ID = /^\d{8}-\d{6}-\d{3}$/;

/** Every folder that looks like a backup, the newest first. One without a manifest was never finished. */
export function findBackupFolders(disk: Disk): { id: string; isFinished: boolean }[] {
  const folder = locateOwn(disk, BACKUPS_FOLDER);
  const entries = disk.stat(folder)?.isDirectory() ? readdirSync(disk.absolute(folder), { withFileTypes: true }) : [];
  return entries
    .filter((entry) => entry.isDirectory() && BACKUP_ID.test(entry.name))
    .map(({ name }) => ({ id: name, isFinished: disk.stat(`${folder}/${name}/manifest.json`) !== undefined }))
    .sort((a, b) => compareText(b.id, a.id));
}

/** The finished backups, the newest first. */
export function listBackups(root: string): Backup[] {
  const disk = new Disk(root);
  return findBackupFolders(disk).flatMap(({ id, isFinished }) => (isFinished && readManifest(disk, id)) || []);
}

export function findBackup(root: string, id: string): Backup {
  const found = listBackups(root).find((backup) => backup.id === id);
  if (found) return found;
  fail({ code: "unknown-backup", message: `there is no backup "${id}"`, hint: 'See them with "bylaw backup list".' });
}

export function deleteBackup(root: string, id: string): void {
  removeBackupFolder(new Disk(root), findBackup(root, id).id);
}

/** Removes the unfinished backups, and all but the newest of the others. */
export function sweepBackups(root: string): void {
  const disk = new Disk(root);
  const folders = findBackupFolders(disk);
  const unfinished = folders.filter(({ isFinished }) => !isFinished);
  const old = folders.filter(({ isFinished }) => isFinished).slice(KEPT_BACKUPS);
  for (const { id } of [...unfinished, ...old]) removeBackupFolder(disk, id);
}

/** The manifest goes first, so that a backup is never taken for finished while part of it is gone. */
function removeBackupFolder(disk: Disk, id: string): void {
  const folder = `${locateOwn(disk, BACKUPS_FOLDER)}/${id}`;
  explainFailure("write", folder, () => {
    rmSync(disk.absolute(`${folder}/manifest.json`), { force: true });
    rmSync(disk.absolute(folder), { recursive: true, force: true });
  });
}

function readManifest(disk: Disk, id: string): Backup | undefined {
  const path = `${BACKUPS_FOLDER}/${id}/manifest.json`;
  const manifest = parseQuietly(disk.readBytes(path));
  if (!isMap(manifest)) return undefined;
  refuseNewerFormat(manifest.version, () => ({ path }));
  const { createdAt, reason, files } = manifest;
  if (!Array.isArray(files) || !files.every(isBackedUpFile)) return undefined;
  return { id, createdAt: String(createdAt), reason: String(reason), files };
}

function isBackedUpFile(file: unknown): file is BackedUpFile {
  if (!isMap(file) || typeof file.path !== "string") return false;
  if (file.kind === "file") return typeof file.mode === "number" && /^[0-9a-f]{64}$/.test(String(file.sha256));
  return file.kind === "absent" || (file.kind === "link" && typeof file.to === "string");
}

function parseQuietly(bytes: Uint8Array | undefined): unknown {
  try {
    return bytes && JSON.parse(cleanText(bytes));
  } catch {
    return undefined;
  }
}
