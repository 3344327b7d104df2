import { realpathSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { refuse } from "./outcome.ts";

/** A path that the user typed, as the project has it. It may lead outside. */
export function fromRoot(root: string, typed: string): string {
  const candidates = [root, realpathSync.native(root)].map((folder) =>
    relative(folder, resolve(typed)).replaceAll(sep, "/"),
  );
  return candidates.find((path) => !leaves(path)) ?? (candidates[0] as string);
}

export function withinProject(root: string, typed: string): string {
  const path = fromRoot(root, typed);
  if (!leaves(path)) return path;
  refuse(
    "unsafe-path",
    `${typed} is outside the project, and Bylaw writes only within it`,
    "Write it here, then move it.",
  );
}

/** A path of the project as the user would type it here. Agents' commands take a bare `a/b` for a repository. */
export function fromHere(root: string, path: string): string {
  const typed = relative(process.cwd(), join(root, path)).replaceAll(sep, "/");
  const explicit = leaves(typed) ? typed : `./${typed}`;
  return /^[\w./:-]+$/.test(explicit) ? explicit : `'${explicit.replaceAll("'", "'\\''")}'`;
}

const leaves = (path: string) => path === ".." || path.startsWith("../") || isAbsolute(path);
