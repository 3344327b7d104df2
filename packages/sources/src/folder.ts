import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "@bylaw/core";
import { checkLimits, type Entry, type Snapshot } from "./snapshot.ts";

/** What a checkout holds besides its own files. A skill may bring its own `node_modules`. */
const NOT_SHARED = /(^|\/)(\.git|\.bylaw\/local)$|^(?!(.*\/)?(skills|hooks|mcp)\/)(.*\/)?node_modules$/;

/** Lists a folder without following any link. */
export function folderSnapshot(name: string, folder: string): Snapshot {
  const entries = new Map<string, Entry>();
  function visit(parent: string): void {
    for (const child of readdirSync(join(folder, parent))) {
      const path = parent ? `${parent}/${child}` : child;
      if (NOT_SHARED.test(path)) continue;
      const stats = lstatSync(join(folder, path));
      if (stats.isDirectory()) visit(path);
      if (stats.isFile()) entries.set(path, { kind: "file", size: stats.size, executable: (stats.mode & 0o100) !== 0 });
      if (stats.isSymbolicLink())
        entries.set(path, { kind: "link", to: readlinkSync(join(folder, path)).replaceAll("\\", "/") });
      checkLimits(name, entries.size, 0, 10 * LIMITS.sourceFiles);
    }
  }
  visit("");
  return { name, revision: {}, entries, read: async (paths) => paths.map((path) => readFileSync(join(folder, path))) };
}
