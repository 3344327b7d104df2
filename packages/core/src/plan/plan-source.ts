import { throwOnErrors } from "../notice.ts";
import { Disk, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { lineEndOf } from "../project/text.ts";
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

/** Plans an addition to the end of a source file, which keeps its encoding and line ends, or is created. */
export function planSourceAppend(root: string, name: string, lines: string[]): Plan {
  const disk = new Disk(root);
  const path = disk.resolve(`${SOURCE_FOLDER}/${name}`);
  const before = disk.read(path);
  const { bytes, mode } = before?.kind === "file" ? before : { bytes: new Uint8Array(), mode: PLAIN_MODE };
  const { text, encode } = openText(bytes);
  const added = [...(/[^\n]$/.test(text) ? [""] : []), ...lines, ""].join(lineEndOf(text));
  const changes = changeBetween(path, before, { kind: "file", bytes: encode(text + added), mode });
  throwOnErrors(findObstacles(disk, changes));
  return { root: disk.root, changes, records: [], conflicts: [], notices: [] };
}
