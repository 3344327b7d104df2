import { type Dirent, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { homedir } from "./system.ts";

/** A glob of `files.unreadable` or `files.readonly`, ready to match without a glob library. */
export interface FileDenial {
  access: "unreadable" | "readonly";
  /** From the project root, or from `~/`. */
  glob: string;
  /** Matches the paths that the glob does, and all that lies below them. */
  regex: string;
}

/** Keeps a look into a huge folder quick. */
const MAX_ENTRIES = 20_000;
const UNSEARCHED = [".git", "node_modules"];
const FOLDS_CASE = process.platform === "win32" || process.platform === "darwin";

/** The files that a list of denials covers. All paths in and out are absolute. */
export class ProtectedFiles {
  readonly #denials: { glob: string; top: string; segments: string[]; pattern: RegExp }[];

  constructor(denials: FileDenial[], root: string) {
    this.#denials = denials.map(({ glob, regex }) => ({
      glob,
      top: realPath(glob.startsWith("~/") ? homedir() : root),
      segments: glob.replace(/^~\//, "").split("/"),
      pattern: new RegExp(regex, FOLDS_CASE ? "i" : ""),
    }));
  }

  /** The glob that covers a path, as it is named or where its links lead. */
  globFor(path: string): string | undefined {
    if (this.#denials.length === 0) return undefined;
    const forms = [join(realPath(dirname(path)), basename(path)), realPath(path), path];
    return this.#denials.find(({ top, pattern }) => forms.some((form) => pattern.test(below(top, form) ?? "")))?.glob;
  }

  /** The covered files that are now in a folder, at any depth. */
  within(folder: string): string[] {
    if (this.#denials.length === 0 || !isFolder(folder)) return [];
    const real = realPath(folder);
    return [...new Set(this.#denials.flatMap(({ top, segments, pattern }) => findFiles(real, top, segments, pattern)))];
  }
}

function findFiles(folder: string, top: string, segments: string[], pattern: RegExp): string[] {
  const firstWild = segments.findIndex((segment) => /[*?[\](){}\\]/.test(segment));
  const base = join(top, ...segments.slice(0, firstWild < 0 ? undefined : firstWild));
  const start = below(folder, base) !== undefined ? base : below(base, folder) !== undefined ? folder : undefined;
  if (!start) return [];
  if (!isFolder(start)) return exists(start) && firstWild < 0 ? [start] : [];

  const depth = segments.some((segment) => segment.includes("**")) ? Infinity : segments.length;
  const [found, folders] = [[] as string[], [start]];
  let entries = 0;
  for (const parent of folders) {
    for (const entry of entries < MAX_ENTRIES ? list(parent) : []) {
      entries++;
      const path = join(parent, entry.name);
      const name = below(top, path) ?? "";
      const mayHoldMore = name.split("/").length < depth && !UNSEARCHED.includes(entry.name);
      if (entry.isDirectory() && (mayHoldMore || pattern.test(name))) folders.push(path);
      else if (!entry.isDirectory() && pattern.test(name)) found.push(path);
    }
  }
  return found;
}

/** The path from a folder, with forward slashes, unless it lies outside. */
export function below(folder: string, path: string): string | undefined {
  const inner = relative(folder, path).replaceAll(sep, "/");
  return /^(\.\.(\/|$)|[a-z]:)/i.test(inner) ? undefined : inner;
}

/** Follows the links in as much of a path as exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

function stat(path: string) {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

const exists = (path: string) => stat(path) !== undefined;
const isFolder = (path: string) => stat(path)?.isDirectory() ?? false;

export function list(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
