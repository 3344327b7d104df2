import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { FORMAT_VERSION } from "../format-version.ts";
import type { Change } from "../plan/changes.ts";
import type { Disk } from "../project/disk.ts";
import { explainFailure } from "../project/file-errors.ts";
import { BACKUPS_FOLDER } from "../project/layout.ts";
import { type BackedUpFile, findBackupFolders, KEPT_BACKUPS, removeBackupFolder } from "./backups.ts";

/** Saves what is at every path that the changes touch, so that a revert gives back the whole earlier tree. */
export function createBackup(disk: Disk, reason: string, changes: Change[]): string {
  const earlier = findBackupFolders(disk);
  for (const { id } of earlier.filter(({ isFinished }) => !isFinished)) removeBackupFolder(disk, id);
  const finished = earlier.filter(({ isFinished }) => isFinished);
  const id = nextId(finished[0]?.id);
  const folder = disk.absolute(`${disk.resolve(BACKUPS_FOLDER)}/${id}`);

  explainFailure("write", `${BACKUPS_FOLDER}/${id}`, () => {
    mkdirSync(dirname(folder), { recursive: true });
    mkdirSync(folder);
    const files = changes.map(({ path, before }): BackedUpFile => {
      if (before?.kind !== "file") return { path, ...(before ?? { kind: "absent" }) };
      mkdirSync(dirname(`${folder}/files/${path}`), { recursive: true });
      writeFileSync(`${folder}/files/${path}`, before.bytes, { mode: (before.mode & 0o666) | 0o600 });
      return { path, kind: "file", mode: before.mode };
    });
    const manifest = { version: FORMAT_VERSION, createdAt: new Date().toISOString(), reason, files };
    writeFileSync(`${folder}/manifest.new`, `${JSON.stringify(manifest, null, 2)}\n`);
    renameSync(`${folder}/manifest.new`, `${folder}/manifest.json`);
  });

  for (const old of finished.slice(KEPT_BACKUPS - 1)) removeBackupFolder(disk, old.id);
  return id;
}

/** The time in UTC, but always after the newest backup, even if the clock was set back. */
function nextId(newest = ""): string {
  const newestTime = Date.parse(newest.replace(/(....)(..)(..)-(..)(..)(..)-/, "$1-$2-$3T$4:$5:$6.").concat("Z")) || 0;
  const time = new Date(Math.max(Date.now(), newestTime + 1)).toISOString();
  return time.replace(/[-:Z]/g, "").replace(/[T.]/g, "-");
}
