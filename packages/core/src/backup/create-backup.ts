import { hash } from "node:crypto";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { FORMAT_VERSION } from "../format-version.ts";
import type { Change } from "../plan/changes.ts";
import type { Disk } from "../project/disk.ts";
import { explainFailure } from "../project/file-errors.ts";
import { BACKUPS_FOLDER, locateOwn } from "../project/layout.ts";
import { type BackedUpFile, findBackupFolders } from "./backups.ts";

/** Saves what is at every path that the changes touch, so that a revert gives back the whole earlier tree. */
export function createBackup(disk: Disk, reason: string, changes: Change[], id: string): void {
  const folder = disk.absolute(`${locateOwn(disk, BACKUPS_FOLDER)}/${id}`);

  explainFailure("write", `${BACKUPS_FOLDER}/${id}`, () => {
    mkdirSync(`${folder}/files`, { recursive: true });
    const files = changes.map(({ path, before }): BackedUpFile => {
      if (before?.kind !== "file") return { path, ...(before ?? { kind: "absent" }) };
      const sha256 = hash("sha256", before.bytes, "hex");
      // A settings file may hold a secret.
      writeFileSync(`${folder}/files/${sha256}`, before.bytes, { mode: 0o600 });
      return { path, kind: "file", mode: before.mode, sha256 };
    });
    const manifest = { version: FORMAT_VERSION, createdAt: new Date().toISOString(), reason, files };
    writeFileSync(`${folder}/manifest.new`, `${JSON.stringify(manifest, null, 2)}\n`);
    renameSync(`${folder}/manifest.new`, `${folder}/manifest.json`);
  });
}

/** The time in UTC, but always after the newest backup, even if the clock was set back. */
export function nextBackupId(disk: Disk): string {
  const newest = findBackupFolders(disk)[0]?.id ?? "";
  const newestTime = Date.parse(newest.replace(/(....)(..)(..)-(..)(..)(..)-/, "$1-$2-$3T$4:$5:$6.").concat("Z")) || 0;
  const time = new Date(Math.max(Date.now(), newestTime + 1)).toISOString();
  return time.replace(/[-:Z]/g, "").replace(/[T.]/g, "-");
}
