import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type CommonOptions, refuse } from "./outcome.ts";

const isFolder = (path: string) => {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
};

/** The folder that `--root` names, or else the working folder. */
export function chosenFolder({ root = "." }: CommonOptions): string {
  if (!isFolder(root)) refuse("no-source", `there is no folder ${root}`, "Check the path after --root.");
  return resolve(root);
}

export function findRoot(options: CommonOptions): string {
  for (let folder = chosenFolder(options); ; folder = dirname(folder)) {
    if (isFolder(join(folder, ".bylaw"))) return folder;
    if (options.root === undefined && dirname(folder) !== folder) continue;
    const place = options.root ?? "this folder or any above it";
    refuse("no-source", `there is no .bylaw/ in ${place}`, 'Run "bylaw init" to start.');
  }
}

export function findRootIfAny(options: CommonOptions): string | undefined {
  chosenFolder(options);
  try {
    return findRoot(options);
  } catch {
    return undefined;
  }
}
