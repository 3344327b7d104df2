import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { EXECUTABLE_MODE, type FileState, PLAIN_MODE } from "../project/disk.ts";
import { errorCodeOf } from "../project/file-errors.ts";

const PREFIX = "staging-";

/** New contents wait here until all are written, then each takes its place in one step. So no file is ever half done. */
export class Staging {
  readonly #folder: string;
  readonly #madeFolders = new Set<string>();
  #count = 0;

  /** Also sweeps away what a killed run left. */
  constructor(localFolder: string) {
    for (const name of readdirSync(localFolder).filter((name) => name.startsWith(PREFIX))) {
      rmSync(`${localFolder}/${name}`, { recursive: true, force: true });
    }
    this.#folder = `${localFolder}/${PREFIX}${process.pid}`;
    mkdirSync(this.#folder);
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

  discard(): void {
    rmSync(this.#folder, { recursive: true, force: true });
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
