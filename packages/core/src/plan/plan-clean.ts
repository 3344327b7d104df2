import { readdirSync } from "node:fs";
import { Disk } from "../project/disk.ts";
import { LOCAL_FOLDER, LOCK_FILE, locateOwn, SOURCE_FOLDER } from "../project/layout.ts";
import { isInGitFolder } from "../project/paths.ts";
import { type Change, changeBetween, type Plan } from "./changes.ts";
import type { PlanOptions } from "./judge.ts";
import { planWith } from "./plan.ts";

interface CleanOptions extends Pick<PlanOptions, "targets" | "types"> {
  /** Also remove the outputs that were edited. */
  removeEdited?: boolean;
  /** Also remove `.bylaw/`. */
  source?: boolean;
}

/** Plans the removal of every output that no other target uses. Needs only the lock, not a valid source. */
export async function planClean(root: string, options: CleanOptions = {}): Promise<Plan> {
  // The pins stay with the source, so that the next generate gives the same bytes.
  const pins = options.source ? { committed: new Map(), local: new Map() } : undefined;
  const nothing = { root, pins, outputs: "committed" as const, team: [], targets: [], notices: [] };
  const cleaning = await planWith(nothing, { ...options, spareShared: true });
  // The guard is both an output and in the source's folder.
  const planned = new Set(cleaning.changes.map(({ path }) => path));
  const source = options.source ? deleteSource(new Disk(root)).filter(({ path }) => !planned.has(path)) : [];
  const changes = [...cleaning.changes, ...source];
  return { ...cleaning, changes, backupReason: changes.length > 0 ? "clean" : undefined };
}

/** The backups stay, so that even this can be reverted. So does the history of a source that is its own repository. */
function deleteSource(disk: Disk): Change[] {
  const spared = [LOCAL_FOLDER, LOCK_FILE].map((path) => locateOwn(disk, path));
  const deleteAll = (path: string): Change[] => {
    if (spared.includes(path) || isInGitFolder(path)) return [];
    if (!disk.stat(path)?.isDirectory()) return changeBetween(path, disk.read(path), undefined);
    return readdirSync(disk.absolute(path)).flatMap((name) => deleteAll(`${path}/${name}`));
  };
  return deleteAll(disk.resolve(SOURCE_FOLDER));
}
