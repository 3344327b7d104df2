import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { listIndex } from "../git/files.ts";
import type { Run } from "../run/check.ts";
import type { Verdict } from "./drift.ts";

// Most commits touch neither source nor outputs. The index already holds a hash of each file, so one git call shows
// that an earlier verdict still stands.

const fileOf = ({ repository }: Run) =>
  join(repository.gitFolder, "bylaw", `drift-${hash("sha256", repository.prefix).slice(0, 12)}.json`);

function fingerprint({ repository, settings, options }: Run, { places = [], borrowed }: Verdict): string {
  const { layers, workspaces } = settings;
  const input = [
    options.build,
    options.trusted,
    layers,
    workspaces,
    listIndex(repository, places),
    borrowed.map(stamp),
  ];
  return hash("sha256", JSON.stringify(input));
}

function stamp(path: string): unknown {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return [stats?.size, stats?.ctimeMs];
  return readdirSync(path).flatMap((name) => (isLeftBehind(name) ? [] : [name, stamp(join(path, name))]));
}

/** What no source needs from a borrowed folder. */
export const isLeftBehind = (name: string) => name === ".git" || name === "node_modules";

export function recall(run: Run): Verdict | undefined {
  if (!run.options.build || run.options.allFiles) return undefined;
  try {
    const { verdict, seen } = JSON.parse(readFileSync(fileOf(run), "utf8"));
    return seen === fingerprint(run, verdict) ? verdict : undefined;
  } catch {
    return undefined;
  }
}

export function remember(run: Run, verdict: Verdict): Verdict {
  const { build, dryRun, allFiles } = run.options;
  if (!build || dryRun || allFiles || !verdict.places || verdict.findings.length > 0) return verdict;
  try {
    mkdirSync(dirname(fileOf(run)), { recursive: true });
    writeFileSync(fileOf(run), JSON.stringify({ verdict, seen: fingerprint(run, verdict) }));
  } catch {
    // The next commit is then slower, and no less right.
  }
  return verdict;
}
