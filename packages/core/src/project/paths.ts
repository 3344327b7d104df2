import { isAbsolute, relative, sep } from "node:path";

/** The path from `folder` to `path`, with forward slashes on every system. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, "/");
}

export function leavesFolder(path: string): boolean {
  return path === ".." || path.startsWith("../") || isAbsolute(path);
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(`${folder}/`);
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Two paths with the same fold are one file on Windows and macOS. */
export function foldPath(path: string): string {
  return path.normalize("NFC").toLowerCase();
}

/** Windows reads `.git.`, `.git::$INDEX_ALLOCATION` and `GIT~1` as `.git`. */
export function isInGitFolder(path: string): boolean {
  return /(^|\/)(\.git|git~1)[. ]*(\/|:|$)/i.test(path);
}

/** Is this a relative path that stays below its folder, however a system reads it? */
export function isPlainPath(path: string): boolean {
  return !/(^|\/)[. ]*(\/|$)|^[a-z]:|[\\\p{Cc}]/iu.test(path) && !isInGitFolder(path);
}
