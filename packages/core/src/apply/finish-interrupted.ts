import { rmSync } from "node:fs";
import { listBackups } from "../backup/backups.ts";
import { Disk } from "../project/disk.ts";
import { explainFailure } from "../project/file-errors.ts";
import { LOCAL_FOLDER, locateOwn } from "../project/layout.ts";
import { apply } from "./apply.ts";
import { exclusively } from "./run-lock.ts";
import { findUnfinished } from "./staging.ts";
import { readToDoList } from "./to-do-list.ts";

/** Finishes each plan that was cut short while it changed the source. Returns what each was for, such as `import`. */
export async function finishInterrupted(root: string): Promise<string[]> {
  const disk = new Disk(root);
  const local = locateOwn(disk, LOCAL_FOLDER);
  if (!disk.stat(local)?.isDirectory() || findUnfinished(disk.absolute(local)).length === 0) return [];
  // A run that is still at work holds the lock, and has cleared its folder away by the time it lets go.
  const names = await exclusively(disk.absolute(local), () => findUnfinished(disk.absolute(local)));

  const reasons: string[] = [];
  for (const name of names) {
    const { backup, changes } = readToDoList(new Disk(root), `${local}/${name}`);
    const reason = backup ? listBackups(root).find(({ id }) => id === backup)?.reason : "change";
    if (reason) await apply({ root, changes, records: [], conflicts: [], notices: [] });
    const remove = () => rmSync(disk.absolute(`${local}/${name}`), { recursive: true, force: true });
    explainFailure("write", LOCAL_FOLDER, remove);
    if (reason) reasons.push(reason);
  }
  return reasons;
}
