import { readdirSync } from "node:fs";
import type { Notice } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { parentOf } from "../project/paths.ts";
import type { Change } from "./changes.ts";

/** Finds a folder where a file must go, or a file where a folder must, that the plan does not clear away. */
export function findObstacles(disk: Disk, changes: Change[]): Notice[] {
  const deleted = new Set(changes.filter(({ after }) => !after).map(({ path }) => path));
  const created = new Set(changes.filter(({ before }) => !before).map(({ path }) => path));
  const checkedFolders = new Set([""]);
  const obstacles: Notice[] = [];
  const report = (path: string, message: string) =>
    obstacles.push({ code: "path-blocked", level: "error", path, message, hint: "Move it out of the way." });

  for (const path of created) {
    if (disk.stat(path)?.isDirectory() && !isCleared(disk, path, deleted))
      report(path, "this is a folder, where a file must go");
    for (let folder = parentOf(path); !checkedFolders.has(folder); folder = parentOf(folder)) {
      checkedFolders.add(folder);
      const isFile = created.has(folder) || disk.stat(folder)?.isDirectory() === false;
      if (isFile && !deleted.has(folder)) report(folder, "this is a file, where a folder must go");
    }
  }
  return obstacles;
}

function isCleared(disk: Disk, folder: string, deleted: Set<string>): boolean {
  return readdirSync(disk.absolute(folder), { withFileTypes: true }).every((entry) => {
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? isCleared(disk, path, deleted) : deleted.has(path);
  });
}
