import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** The bytes of all files in these parts of a folder. */
export function installedBytes(folder, parts = ["."]) {
  const paths = parts.flatMap((part) =>
    readdirSync(join(folder, part), { recursive: true }).map((name) => join(folder, part, name)),
  );
  return paths.map((path) => lstatSync(path)).reduce((sum, stats) => sum + (stats.isFile() ? stats.size : 0), 0);
}
