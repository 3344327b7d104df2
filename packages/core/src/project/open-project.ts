import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Project } from "../adapter.ts";
import { compareText } from "../data.ts";
import { withoutBlocks } from "../formats/blocks.ts";
import { collectErrors } from "../notice.ts";
import { Disk } from "./disk.ts";
import { indexNames, listFilesBelow } from "./list-project.ts";
import { cleanText } from "./text.ts";

/** Keeps a search in a huge repository instant. Only notices depend on it, never an output. */
const MAX_SEARCHED_FOLDERS = 500;

export function openProject(root: string): Project {
  return projectOn(new Disk(root));
}

export function projectOn(disk: Disk): Project {
  const searches = new Map<string, string[]>();
  let names: Map<string, string[]> | undefined;
  // What cannot be read counts as absent here. Planning reports it, if Bylaw has to write there.
  const quietly = <T>(read: () => T) => collectErrors([], read);
  return {
    exists: (path) => quietly(() => disk.stat(disk.resolveParent(path))) !== undefined,
    realPath: (path) => quietly(() => disk.resolve(path)),
    readHandWritten(path) {
      const bytes = quietly(() => disk.readBytes(path));
      return bytes && withoutBlocks(cleanText(bytes));
    },
    findNested(name) {
      const found = searches.get(name) ?? findNested(disk, name);
      searches.set(name, found);
      return found;
    },
    read(path) {
      const state = quietly(() => disk.read(disk.resolve(path)));
      return state?.kind === "file" ? { bytes: state.bytes, executable: (state.mode & 0o100) !== 0 } : undefined;
    },
    listFiles: (folder) => listFilesBelow(disk, folder),
    findAll(name) {
      names ??= indexNames(disk);
      return names.get(name) ?? [];
    },
  };
}

function findNested(disk: Disk, name: string): string[] {
  const found: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const entry of disk.list(folder.slice(0, -1))) {
      if (folder && entry.name === name) found.push(folder + name);
      const isOwnFolder = entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules";
      if (isOwnFolder && folders.length < MAX_SEARCHED_FOLDERS) folders.push(`${folder}${entry.name}/`);
    }
  }
  return found.sort(compareText);
}

/** The nearest folder, from `start` upwards, that holds `name`. */
export function findAbove(start: string, name: string): string | undefined {
  if (existsSync(join(start, name))) return start;
  return dirname(start) === start ? undefined : findAbove(dirname(start), name);
}

/** The top of the git checkout around a folder. An empty `.git`, which a sandbox may leave in /tmp, makes none. */
export function findRepository(start: string): string | undefined {
  const found = findAbove(start, ".git");
  if (!found || statSync(join(found, ".git")).isFile() || existsSync(join(found, ".git/HEAD"))) return found;
  return dirname(found) === found ? undefined : findRepository(dirname(found));
}
