import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { apply, BylawError, type Conflict, type Source } from "@bylaw/core";
import { type Adopted, type AdoptOptions, planAdopt } from "@bylaw/core/import";
import { loadSource } from "../open-source.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { partsFor } from "../parts.ts";
import { changesAsData, formatBackup, formatChanges, formatResult } from "../print/changes.ts";
import { colors, printable } from "../print/style.ts";
import { hasConsent } from "../trust.ts";

const NOTHING =
  'There is nothing to adopt. For hand-written servers, hooks and text outside Bylaw\'s blocks, run "bylaw import".';

export async function adopt(options: CommonOptions & { dryRun?: boolean }, given?: string): Promise<Outcome> {
  const { dryRun = false } = options;
  const source = await loadSource(options);
  const { plan, adopted } = await adoptionOf(source, {
    ...(options.trust && { trusted: true }),
    path: given === undefined ? undefined : pathIn(source.root, given),
    // An edit outside the path waits for its own decision.
    resolve: () => "keep-current",
  });
  if (!plan) return { data: { type: "adopt", dryRun, adopted, changes: [] }, text: NOTHING };

  const { backup } = dryRun ? {} : await apply(plan);
  const { changes } = plan;
  const lines = [
    ...formatAdopted(adopted),
    "",
    ...(dryRun ? [...formatChanges(changes), ""] : []),
    ...(changes.length > 0 ? [formatResult(changes, dryRun)] : []),
    ...formatBackup(backup),
  ];
  return {
    data: { type: "adopt", dryRun, adopted, changes: changesAsData(changes), backup },
    text: lines.join("\n"),
    notices: plan.notices.filter(({ code }) => !source.ignoreNotices.includes(code)),
  };
}

/** Loading the source has asked for any consent that it needs, and stored it. */
export function adoptionOf(source: Source, choice: AdoptOptions) {
  return planAdopt(source, { ...partsFor(source.root, {}), trusted: hasConsent(source.root), ...choice });
}

/** Why the conflict prompt cannot offer to adopt, if it cannot. */
export async function obstacleToAdopting(source: Source, { path, label }: Conflict): Promise<string | undefined> {
  try {
    const { plan } = await adoptionOf(source, { path, labels: [label], resolve: () => "keep-current" });
    return plan ? undefined : "cannot adopt this: it is not an edit";
  } catch (error) {
    if (!(error instanceof BylawError)) throw error;
    return error.notices.find(({ level }) => level === "error")?.message;
  }
}

export function formatAdopted(adopted: Adopted[]): string[] {
  return adopted.map(({ path, into }) => {
    const fate = into.length > 0 ? `→ ${into.join(", ")}` : "differs only in spelling, and is generated again";
    return `${colors.green("adopt")}  ${printable(`${path} ${fate}`)}`;
  });
}

/** A path from the working folder, or failing that from the root, as a path from the root. */
function pathIn(root: string, given: string): string {
  const found = [resolve(given), resolve(root, given)].filter(existsSync);
  if (found.length === 0)
    refuse("usage", `there is no ${given}`, "Give an agent's file or folder, or no path for all.");
  const path = found
    .map((file) => relative(root, join(realpathSync.native(dirname(file)), basename(file))).replaceAll(sep, "/"))
    .find((inRoot) => !/^\.\.(\/|$)/.test(inRoot) && !isAbsolute(inRoot));
  if (path === undefined) refuse("usage", `${given} is outside the project`, "Give one of the agents' files.");
  if (/^\.bylaw(\/|$)/.test(path)) refuse("usage", `${given} is in the source`, "Give the output that was edited.");
  return path;
}
