import { hash } from "node:crypto";
import { fail, throwOnErrors } from "../notice.ts";
import { changeBetween, type Plan } from "../plan/changes.ts";
import { findObstacles } from "../plan/obstacles.ts";
import { Disk, type FileState } from "../project/disk.ts";
import { BACKUPS_FOLDER } from "../project/layout.ts";
import { type BackedUpFile, findBackup } from "./backups.ts";

/** Plans putting every file of a backup back as it was. What that replaces is backed up in turn. */
export function planRevert(root: string, id: string): Plan {
  const disk = new Disk(root);
  const { files } = findBackup(root, id);
  // A folder that had taken the place of a link comes back in its place, not behind it.
  const links = files.filter(
    ({ kind, path }) => kind === "absent" && disk.stat(disk.resolveParent(path))?.isSymbolicLink(),
  );
  const unlinked = new Disk(root, links);
  const changes = files.flatMap((file) => {
    const view = links.includes(file) ? disk : unlinked;
    const path = view.resolveParent(file.path);
    return changeBetween(path, view.read(path), savedState(disk, id, file));
  });
  throwOnErrors(findObstacles(unlinked, changes));
  return { root: disk.root, changes, records: [], conflicts: [], backupReason: "revert", notices: [] };
}

function savedState(disk: Disk, id: string, file: BackedUpFile): FileState | undefined {
  if (file.kind === "absent") return undefined;
  if (file.kind === "link") return { kind: "link", to: file.to };
  const path = `${BACKUPS_FOLDER}/${id}/files/${file.sha256}`;
  const bytes = disk.readBytes(path);
  if (bytes && hash("sha256", bytes, "hex") === file.sha256) return { kind: "file", bytes, mode: file.mode & 0o777 };
  const message = `the copy of ${file.path} is ${bytes ? "damaged" : "missing"}`;
  fail({ code: "invalid-backup", path, message, hint: "Revert to another backup." });
}
