import { planClean } from "@bylaw/core";
import { BUILT_IN } from "../adapters.ts";
import { carryOut } from "../carry-out.ts";
import { findRoot } from "../find-root.ts";
import { type SelectOptions, selectionOf } from "../open-source.ts";
import { type Outcome, refuse } from "../outcome.ts";
import { canAsk } from "../terminal.ts";

interface CleanOptions extends SelectOptions {
  all?: boolean;
  force?: boolean;
  yes?: boolean;
  dryRun?: boolean;
}

export async function clean(options: CleanOptions): Promise<Outcome> {
  const root = findRoot(options);
  const { all, force, yes, dryRun = false } = options;
  if (all && !force && !yes && !dryRun) await confirmRemovingSource(options);

  // The source is not read, so only the lock knows the targets that are not built in.
  const namesOthers = options.target?.some((id) => !Object.hasOwn(BUILT_IN, id));
  const owners = namesOthers ? (await planClean(root)).changes.flatMap(({ targets }) => targets) : [];
  const selection = selectionOf(options, [...new Set([...Object.keys(BUILT_IN), ...owners])]);
  const plan = await planClean(root, { ...selection, removeEdited: force, source: all });
  return carryOut("clean", plan, dryRun, "There is nothing to remove.");
}

async function confirmRemovingSource(options: CleanOptions): Promise<void> {
  if (!canAsk(options))
    refuse("usage", "--all removes your source in .bylaw/", "Add --yes if you mean that. A backup is made first.");
  const { confirm } = await import("../prompts.ts");
  if (!(await confirm("Remove your source in .bylaw/ too? A backup is made first.")))
    refuse("cancelled", "cancelled", "Nothing was removed.");
}
