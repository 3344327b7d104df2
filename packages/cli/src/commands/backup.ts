import { deleteBackup, listBackups } from "@bylaw/core";
import { findRoot } from "../find-root.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { describeBackup } from "../print/backups.ts";
import { plural } from "../print/style.ts";

interface DeleteOptions extends CommonOptions {
  dryRun?: boolean;
}

export async function list(options: CommonOptions): Promise<Outcome> {
  const backups = listBackups(findRoot(options));
  return {
    data: { type: "backups", backups },
    text: backups.map(describeBackup).join("\n") || "There are no backups.",
  };
}

export async function remove(options: DeleteOptions, ...ids: string[]): Promise<Outcome> {
  const root = findRoot(options);
  const known = listBackups(root).map(({ id }) => id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown) refuse("unknown-backup", `there is no backup "${unknown}"`, 'See them with "bylaw backup list".');
  return deleteAll(root, [...new Set(ids)], options);
}

export async function prune(options: DeleteOptions & { keep: number }): Promise<Outcome> {
  const root = findRoot(options);
  const ids = listBackups(root).map(({ id }) => id);
  return deleteAll(root, ids.slice(options.keep), options);
}

function deleteAll(root: string, ids: string[], { dryRun = false }: DeleteOptions): Outcome {
  for (const id of dryRun ? [] : ids) deleteBackup(root, id);
  const count = plural(ids.length, "backup");
  return {
    data: { type: "deleted-backups", dryRun, ids },
    text: dryRun ? `Dry run: ${count} to delete.` : `Deleted ${count}.`,
  };
}
