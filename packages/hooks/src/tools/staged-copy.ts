import { copyFileSync, existsSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { asInput, askGit, fieldsOf, git, type Repository } from "../git/repository.ts";
import { refuse } from "../refuse.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The files whose working copy differs from the index. */
export function unstagedPaths(repository: Repository): string[] {
  // A file that was only announced with `git add -N` counts as added here, and has nothing staged to show.
  const args = ["diff", "--name-only", "-z", "--no-renames", "--ignore-submodules", "--diff-filter=MD"];
  return fieldsOf(git(repository, args));
}

/**
 * Outside tools read the working copy. So for the time of `work`, each of these files holds what is staged, and its
 * real content waits in the git folder. What `work` then changes in one is merged into that content, where it can be.
 */
export function withStagedContent<T>(repository: Repository, paths: string[], work: () => T): T {
  const { top, gitFolder } = repository;
  const shelf = join(gitFolder, "bylaw", "unstaged");
  if (existsSync(shelf)) {
    const hint = `Copy what you need back from ${shelf}, then remove that folder.`;
    refuse({
      code: "unstaged-edits",
      message: "an earlier run was killed while it had set unstaged edits aside",
      hint,
    });
  }
  const files = paths
    .map((path) => ({ path, place: join(top, path), saved: join(shelf, path) }))
    .filter(({ place }) => isReplaceable(place));
  if (files.length === 0) return work();

  // Ctrl-C then ends the tool and not this process, which still has the files to put back.
  const carryOn = () => {};
  for (const signal of SIGNALS) process.on(signal, carryOn);
  const shelved: ((typeof files)[number] & { staged?: Buffer })[] = [];
  try {
    for (const file of files) {
      mkdirSync(dirname(file.saved), { recursive: true });
      if (existsSync(file.place)) copyFileSync(file.place, file.saved);
      shelved.push(file);
    }
    git(repository, ["checkout-index", "--force", "-z", "--stdin"], asInput(files.map(({ path }) => path)));
    for (const file of shelved) file.staged = readIfAny(file.place);
    return work();
  } finally {
    for (const { place, saved, staged } of shelved) putBack(repository, place, saved, staged);
    rmSync(shelf, { recursive: true, force: true });
    for (const signal of SIGNALS) process.off(signal, carryOn);
  }
}

/** Git would clear away whatever has taken the place of a file, or of a folder above it. */
function isReplaceable(place: string, asFolder = false): boolean {
  const stats =
    existsSync(dirname(place)) &&
    lstatSync(dirname(place)).isDirectory() &&
    lstatSync(place, { throwIfNoEntry: false });
  if (!stats) return isReplaceable(dirname(place), true);
  return asFolder ? stats.isDirectory() : stats.isFile();
}

const readIfAny = (path: string) => (existsSync(path) ? readFileSync(path) : undefined);

function putBack(repository: Repository, place: string, saved: string, staged?: Buffer): void {
  if (!existsSync(saved)) {
    rmSync(place, { force: true });
    return;
  }
  const fixed = readIfAny(place);
  const [merged, base] = ["merged", "base"].map((name) => join(repository.gitFolder, "bylaw", name)) as [
    string,
    string,
  ];
  let isMerged = false;
  if (staged && fixed && !fixed.equals(staged)) {
    copyFileSync(saved, merged);
    writeFileSync(base, staged);
    isMerged = askGit(repository, ["merge-file", "--quiet", merged, base, place]) !== undefined;
  }
  copyFileSync(isMerged ? merged : saved, place);
  for (const scrap of [merged, base]) rmSync(scrap, { force: true });
}

/** Stages these files as they are now. */
export function stageAgain(repository: Repository, paths: string[]): void {
  const index = repository.env.GIT_INDEX_FILE ?? "";
  // `git commit PATH` commits from a temporary index, and has the next real one ready beside it.
  const next = basename(index).startsWith("next-index-") ? [join(dirname(index), "index.lock")] : [];
  for (const env of [repository.env, ...next.map((file) => ({ ...repository.env, GIT_INDEX_FILE: file }))])
    git({ ...repository, env }, ["update-index", "--add", "--remove", "-z", "--stdin"], asInput(paths));
}
