import { readdirSync } from "node:fs";
import { Disk } from "../project/disk.ts";
import { LOCAL_FOLDER, LOCK_FILE, SOURCE_FOLDER } from "../project/layout.ts";
import { type Change, changeBetween, type Plan } from "./changes.ts";
import type { PlanOptions } from "./judge.ts";
import { plan } from "./plan.ts";

/** Plans the removal of every output, and with `source` of `.bylaw/` too. Needs only the lock, not a valid source. */
export async function planClean(root: string, options: PlanOptions & { source?: boolean } = {}): Promise<Plan> {
  const cleaning = await plan({ root, outputs: "committed", team: [], targets: [], notices: [] }, options);
  const changes = [...cleaning.changes, ...(options.source ? deleteAll(new Disk(root), SOURCE_FOLDER) : [])];
  return { ...cleaning, changes, backupReason: changes.length > 0 ? "clean" : undefined };
}

/** The backups stay, so that even this can be reverted. */
function deleteAll(disk: Disk, path: string): Change[] {
  if (path === LOCAL_FOLDER || path === LOCK_FILE) return [];
  if (!disk.stat(path)?.isDirectory()) return changeBetween(path, disk.read(path), undefined);
  return readdirSync(disk.absolute(path)).flatMap((name) => deleteAll(disk, `${path}/${name}`));
}
