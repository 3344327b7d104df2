import { throwOnErrors } from "../notice.ts";
import { Disk, PLAIN_MODE } from "../project/disk.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { changeBetween, type Plan } from "./changes.ts";
import { findObstacles } from "./obstacles.ts";

/** Plans new files for the source, by their paths within `.bylaw/`. One that is already there stays as it is. */
export function planSourceFiles(root: string, files: Record<string, string>): Plan {
  const disk = new Disk(root);
  const changes = Object.entries(files).flatMap(([name, text]) => {
    const path = disk.resolveParent(`${SOURCE_FOLDER}/${name}`);
    return disk.read(path)
      ? []
      : changeBetween(path, undefined, { kind: "file", bytes: Buffer.from(text), mode: PLAIN_MODE });
  });
  throwOnErrors(findObstacles(disk, changes));
  return { root: disk.root, changes, records: [], conflicts: [], notices: [] };
}
