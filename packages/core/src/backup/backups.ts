import { readdirSync, rmSync } from "node:fs";
import { compareText, isMap } from "../data.ts";
import { refuseNewerFormat } from "../format-version.ts";
import { fail } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import { explainFailure } from "../project/file-errors.ts";
import { BACKUPS_FOLDER } from "../project/layout.ts";
import { cleanText } from "../project/text.ts";

/** What was at a path. The bytes of a file lie under `files/` in the backup, at the same path. */
export type BackedUpFile = { path: string } & (
  | { kind: "file"; mode: number }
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

export const KEPT_BACKUPS = 50;
export const BACKUP_ID = /^\d{8}-\d{6}-\d{3}$/;

/** Every folder that looks like a backup, the newest first. One without a manifest was never finished. */
export function findBackupFolders(disk: Disk): { id: string; isFinished: boolean }[] {
  const folder = disk.resolve(BACKUPS_FOLDER);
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

/** The manifest goes first, so that a backup is never taken for finished while part of it is gone. */
export function removeBackupFolder(disk: Disk, id: string): void {
  const folder = `${disk.resolve(BACKUPS_FOLDER)}/${id}`;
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
  if (!Array.isArray(files) || !files.every((file) => isMap(file) && typeof file.path === "string")) return undefined;
  return { id, createdAt: String(createdAt), reason: String(reason), files: files as BackedUpFile[] };
}

function parseQuietly(bytes: Uint8Array | undefined): unknown {
  try {
    return bytes && JSON.parse(cleanText(bytes));
  } catch {
    return undefined;
  }
}
