import { listBackups, planRevert } from "@bylaw/core";
import { carryOut } from "../carry-out.ts";
import { findRoot } from "../find-root.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { canAsk } from "../terminal.ts";
import { list } from "./backup.ts";

interface RevertOptions extends CommonOptions {
  last?: boolean;
  list?: boolean;
  dryRun?: boolean;
}

export async function revert(options: RevertOptions, given?: string): Promise<Outcome> {
  if (given && (options.last || options.list))
    refuse("usage", "an id does not go with --last or --list", "Give one of them.");
  if (options.list) return list(options);
  const root = findRoot(options);
  const id = given ?? (await chooseBackup(root, options));
  return carryOut("revert", planRevert(root, id), options.dryRun ?? false, "The files are already as in that backup.");
}

async function chooseBackup(root: string, options: RevertOptions): Promise<string> {
  const backups = listBackups(root);
  if (!backups[0])
    refuse("unknown-backup", "there are no backups", "Bylaw makes one before it replaces anything of yours.");
  if (options.last) return backups[0].id;
  if (!canAsk(options)) refuse("usage", "no backup was named", 'Add --last, or an id from "bylaw revert --list".');
  return (await import("../prompts.ts")).chooseBackup(backups);
}
