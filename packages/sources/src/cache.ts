import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { isPresetFile, type LayerFiles } from "@bylaw/core";
import { folderSnapshot } from "./folder.ts";
import { refuse } from "./refuse.ts";
import { hashOf, readFolder } from "./snapshot.ts";

const LOCAL_FOLDER = ".bylaw/local";
const CACHE_FOLDER = `${LOCAL_FOLDER}/sources`;

/** Windows has no executable bit, and the hash must be the same there. */
const EXECUTABLES = "executables.txt";

/** A folder for each content, so that every branch finds its own pin. It holds plain files, for people to review. */
function cachePath(hash: string): string {
  return `${CACHE_FOLDER}/${hash.slice(0, 16)}`;
}

/** Every byte is checked on every run, and what was checked is what gets used. */
export async function readCache(root: string, id: string, hash: string): Promise<LayerFiles | undefined> {
  const folder = join(root, cachePath(hash));
  if (!isOwnFolder(root) || !existsSync(folder)) return undefined;
  const files = await readStored(id, folder).catch(() => undefined);
  if (files && hashOf(files) === hash) return files;
  const hint = `Delete ${cachePath(hash)}, and it is fetched again. To change a shared file, put one of that name in .bylaw/.`;
  refuse("cache-mismatch", `the cached copy of ${id} does not match its pin in the lock`, hint);
}

async function readStored(id: string, folder: string): Promise<LayerFiles> {
  const executables = new Set(readFileSync(join(folder, EXECUTABLES), "utf8").split("\n"));
  const files = await readFolder(folderSnapshot(id, folder), "", isPresetFile);
  return new Map([...files].map(([path, { bytes }]) => [path, { bytes, executable: executables.has(path) }]));
}

/** The copy appears whole or not at all. Without it a run is only slower, so a failure is passed over. */
export function writeCache(root: string, hash: string, files: LayerFiles): void {
  const folder = join(root, cachePath(hash));
  if (!isOwnFolder(root) || existsSync(folder)) return;
  let staged: string | undefined;
  try {
    mkdirSync(dirname(folder), { recursive: true });
    const ignoreFile = join(root, LOCAL_FOLDER, ".gitignore");
    if (!lstatSync(ignoreFile, { throwIfNoEntry: false })) writeFileSync(ignoreFile, "*\n");
    staged = mkdtempSync(`${folder}-`);
    for (const [path, { bytes }] of files) {
      mkdirSync(dirname(join(staged, path)), { recursive: true });
      writeFileSync(join(staged, path), bytes, { flag: "wx" });
    }
    const executables = [...files].flatMap(([path, { executable }]) => (executable ? `${path}\n` : []));
    writeFileSync(join(staged, EXECUTABLES), executables.join(""));
    renameSync(staged, folder);
  } catch {
    if (staged) rmSync(staged, { recursive: true, force: true });
  }
}

/** A repository can bring a link at any of these, and nothing is written through one. */
function isOwnFolder(root: string): boolean {
  const isFolder = (path: string) => lstatSync(join(root, path), { throwIfNoEntry: false })?.isDirectory();
  return isFolder(".bylaw") === true && [LOCAL_FOLDER, CACHE_FOLDER].every((path) => isFolder(path) ?? true);
}
