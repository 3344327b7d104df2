import { type Dirent, lstatSync, readdirSync, readFileSync, readlinkSync, realpathSync, type Stats } from "node:fs";
import { resolve } from "node:path";
import { checkSize, LIMITS } from "../limits.ts";
import { fail } from "../notice.ts";
import { errorCodeOf, explainFailure } from "./file-errors.ts";
import { isPlainPath, leavesFolder, parentOf, relativePath } from "./paths.ts";

export type FileState = { kind: "file"; bytes: Uint8Array; mode: number } | { kind: "link"; to: string };

/** What some paths are about to hold, so that a plan can build on one that has not been applied. */
export type Pending = readonly { path: string; after?: FileState }[];

/** Modes for a new file, before the umask. */
export const PLAIN_MODE = 0o666;
export const EXECUTABLE_MODE = 0o777;

const MAX_LINK_HOPS = 40;

/** Reads a project's files for one run. Every path that Bylaw writes has passed `resolve` or `resolveParent`. */
export class Disk {
  readonly root: string;
  readonly #resolved = new Map([["", { path: "", isFolder: true }]]);
  readonly #pending: Map<string, FileState | undefined>;

  constructor(root: string, pending: Pending = []) {
    this.#pending = new Map(pending.map(({ path, after }) => [path, after]));
    this.root = explainFailure("read", root, () => realpathSync.native(root));
  }

  /** Where a path leads once links are followed. Refuses a path or a link that leaves the project. */
  resolve(path: string): string {
    return this.#follow(checkPlain(path), 0).path;
  }

  /** The same, except that a link in the last place stays a link. */
  resolveParent(path: string): string {
    const parent = parentOf(checkPlain(path));
    return withParent(this.#follow(parent, 0).path, path);
  }

  /** What is at a resolved path. A folder counts as nothing. */
  read(path: string): FileState | undefined {
    if (this.#pending.has(path)) return this.#pending.get(path);
    const stats = this.stat(path);
    if (!stats || stats.isDirectory()) return undefined;
    const absolute = this.absolute(path);
    if (stats.isSymbolicLink()) return { kind: "link", to: readlinkSync(absolute) };
    if (!stats.isFile()) fail({ code: "unsafe-path", path, message: "not a regular file", hint: "Remove it." });
    checkSize(path, stats.size, LIMITS.outputFileBytes);
    const bytes = explainFailure("read", path, () => readFileSync(absolute));
    return { kind: "file", bytes, mode: stats.mode & 0o777 };
  }

  /** The bytes at the end of a path, following links within the project. */
  readBytes(path: string): Uint8Array | undefined {
    const state = this.read(this.resolve(path));
    return state?.kind === "file" ? state.bytes : undefined;
  }

  stat(path: string): Stats | undefined {
    if (this.#isGoing(path) || !this.#follow(parentOf(path), 0).isFolder) return undefined;
    return explainFailure("read", path, () => lstatSync(this.absolute(path), { throwIfNoEntry: false }));
  }

  /** What is in a resolved folder. One that cannot be read is empty. */
  list(folder: string): Dirent[] {
    try {
      const entries = readdirSync(this.absolute(folder), { withFileTypes: true });
      return this.#pending.size > 0 ? entries.filter(({ name }) => !this.#isGoing(withParent(folder, name))) : entries;
    } catch {
      return [];
    }
  }

  #isGoing(path: string): boolean {
    return this.#pending.has(path) && !this.#pending.get(path);
  }

  absolute(path: string): string {
    return `${this.root}/${path}`;
  }

  #follow(path: string, hops: number): { path: string; isFolder: boolean } {
    const known = this.#resolved.get(path);
    if (known) return known;
    const here = withParent(this.#follow(parentOf(path), hops).path, path);
    const stats = this.stat(here);
    const found = stats?.isSymbolicLink()
      ? this.#follow(this.#destinationOf(here, hops), hops + 1)
      : { path: here, isFolder: stats?.isDirectory() ?? false };
    this.#resolved.set(path, found);
    return found;
  }

  #destinationOf(link: string, hops: number): string {
    const absolute = this.absolute(link);
    const destination = relativePath(this.root, realPathOrIntended(absolute));
    if (hops < MAX_LINK_HOPS && !leavesFolder(destination) && (destination === "" || isPlainPath(destination))) {
      return destination;
    }
    fail({
      code: "unsafe-path",
      path: link,
      message: `this link ${hops < MAX_LINK_HOPS ? "leads out of the project's files" : "leads back to itself"}`,
      hint: "Bylaw never writes through such a link. Replace it with a real file or folder.",
    });
  }
}

function realPathOrIntended(link: string): string {
  try {
    return realpathSync.native(link);
  } catch (error) {
    if (!errorCodeOf(error)) throw error;
    return resolve(link, "..", readlinkSync(link));
  }
}

function withParent(parent: string, path: string): string {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return parent ? `${parent}/${name}` : name;
}

function checkPlain(path: string): string {
  if (isPlainPath(path)) return path;
  fail({
    code: "unsafe-path",
    message: `${JSON.stringify(path)} is not a path among the project's files`,
    hint: "Bylaw writes only below the project root, and never in .git.",
  });
}

export function sameState(a: FileState | undefined, b: FileState | undefined): boolean {
  if (a?.kind === "file" && b?.kind === "file") return Buffer.compare(a.bytes, b.bytes) === 0;
  if (a?.kind === "link" && b?.kind === "link") return a.to === b.to;
  return a === b;
}
