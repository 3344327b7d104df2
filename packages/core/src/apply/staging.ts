import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import type { Change } from "../plan/changes.ts";
import { EXECUTABLE_MODE, type FileState, PLAIN_MODE } from "../project/disk.ts";
import { errorCodeOf } from "../project/file-errors.ts";
import { printToDoList, TO_DO_FILE } from "./to-do-list.ts";

const PREFIX = "staging-";

const stagingFolders = (localFolder: string) =>
  readdirSync(localFolder, { withFileTypes: true })
    .filter((entry) => entry.name.startsWith(PREFIX) && entry.isDirectory())
    .map(({ name }) => name);

/** The names of the staging folders whose steps were begun. */
export function findUnfinished(localFolder: string): string[] {
  return stagingFolders(localFolder).filter((name) => existsSync(`${localFolder}/${name}/${TO_DO_FILE}`));
}

/** New contents wait here until all are written, then each takes its place in one step. So no file is ever half done. */
export class Staging {
  readonly #folder: string;
  readonly #madeFolders = new Set<string>();
  #count = 0;
  #isListed = false;

  /** Also sweeps away what a killed run left, unless that is still to be finished. */
  constructor(localFolder: string) {
    const unfinished = findUnfinished(localFolder);
    for (const name of stagingFolders(localFolder).filter((name) => !unfinished.includes(name))) {
      rmSync(`${localFolder}/${name}`, { recursive: true, force: true });
    }
    this.#folder = mkdtempSync(`${localFolder}/${PREFIX}`);
  }

  /** Writes the content aside, and returns the step that puts it at `destination`, in the place of `replaced`. */
  stage(destination: string, state: FileState, replaced?: FileState): () => void {
    const staged = `${this.#folder}/${this.#count++}`;
    const createAt = (path: string) => create(path, state, replaced);
    createAt(staged);
    return () => {
      const parent = dirname(destination);
      if (!this.#madeFolders.has(parent)) mkdirSync(parent, { recursive: true });
      this.#madeFolders.add(parent);
      try {
        renameSync(staged, destination);
      } catch (error) {
        const isFolder = lstatSync(destination, { throwIfNoEntry: false })?.isDirectory();
        if (isFolder) removeEmptyFolders(destination);
        else if (errorCodeOf(error) !== "EXDEV") throw error;
        replaceFromBeside(destination, createAt);
      }
    };
  }

  /** Lists the changes that were staged last. From here on, the folder outlives a failure. */
  list(changes: Change[], backup: string | undefined): void {
    const first = this.#count - changes.filter(({ after }) => after).length;
    const list = { kind: "file", bytes: Buffer.from(printToDoList(changes, first, backup)), mode: PLAIN_MODE } as const;
    this.stage(`${this.#folder}/${TO_DO_FILE}`, list)();
    this.#isListed = true;
  }

  discard(hasFailed: boolean): void {
    if (!hasFailed || !this.#isListed) rmSync(this.#folder, { recursive: true, force: true });
  }
}

function create(path: string, state: FileState, replaced?: FileState): void {
  if (state.kind === "link") {
    symlinkSync(state.to, path);
    return;
  }
  writeFileSync(path, state.bytes, { mode: state.mode, flag: "wx" });
  // The umask is for new files. One that is being replaced keeps the mode that it had.
  const isDefault = state.mode === PLAIN_MODE || state.mode === EXECUTABLE_MODE;
  if (!isDefault || (replaced?.kind === "file" && replaced.mode === state.mode)) chmodSync(path, state.mode);
}

/** Fails on the first file that it meets. */
function removeEmptyFolders(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) removeEmptyFolders(`${folder}/${entry.name}`);
  }
  rmdirSync(folder);
}

/** For a folder that is mounted from another file system, as in a development container. */
function replaceFromBeside(destination: string, createAt: (path: string) => void): void {
  const beside = `${destination}.bylaw-new`;
  rmSync(beside, { force: true });
  try {
    createAt(beside);
    renameSync(beside, destination);
  } finally {
    rmSync(beside, { force: true });
  }
}
