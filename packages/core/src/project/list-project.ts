import { compareText } from "../data.ts";
import { LIMITS } from "../limits.ts";
import { collectErrors } from "../notice.ts";
import type { Disk } from "./disk.ts";
import { isWithin } from "./paths.ts";

/** Git ignores these almost everywhere, so copying them would make each machine's lock differ. */
export const LITTER = /^(\.git|\.DS_Store|Thumbs\.db|__pycache__|\..*\.sw[a-p]|\.#.*|.*~)$/;

const INSTALLED = new Set(["node_modules", "bower_components", "site-packages", "__pycache__"]);

/** Links can make a few folders into countless paths. */
const MAX_LISTED = 10 * LIMITS.sourceFiles;

export function listFilesBelow(disk: Disk, start: string): string[] {
  const found: string[] = [];
  let visits = 0;
  function visit(path: string, above: string[]): void {
    if (++visits > MAX_LISTED) return;
    const real = collectErrors([], () => disk.resolve(path));
    const isFolder = real !== undefined && collectErrors([], () => disk.stat(real))?.isDirectory();
    if (isFolder && !isWorktree(disk, real) && !above.some((folder) => isWithin(real, folder))) {
      for (const entry of disk.list(real).filter(({ name }) => !LITTER.test(name))) {
        if (entry.isFile()) found.push(`${path}/${entry.name}`);
        else visit(`${path}/${entry.name}`, [...above, real]);
      }
    } else if (above.length > 0) found.push(path);
  }
  visit(start, []);
  return found.sort(compareText);
}

/** The path of every file, link and folder that is the project's own, by name. */
export function indexNames(disk: Disk): Map<string, string[]> {
  const paths = new Map<string, string[]>();
  const folders = [""];
  for (const folder of folders) {
    const entries = disk.list(folder.slice(0, -1));
    if (folder && entries.some(({ name }) => name === ".git" || name === ".bylaw")) continue;
    for (const entry of entries) {
      const { name } = entry;
      paths
        .set(name, paths.get(name) ?? [])
        .get(name)
        ?.push(folder + name);
      if (entry.isDirectory() && !name.startsWith(".") && !INSTALLED.has(name)) folders.push(`${folder}${name}/`);
    }
  }
  return paths;
}

/** Agents keep whole checkouts in their folders. */
function isWorktree(disk: Disk, folder: string): boolean {
  return /\/worktrees\/[^/]+$/.test(folder) && disk.stat(`${folder}/.git`) !== undefined;
}
