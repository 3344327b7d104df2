import { type Data, isMap } from "../data.ts";
import { collectErrors, type Notice } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { LOCK_FILE } from "../project/layout.ts";
import { foldPath } from "../project/paths.ts";
import { containerOf } from "./entry-ids.ts";
import { mostAlike } from "./find-items.ts";
import { locateOutput, type WantedOutputs } from "./locate-outputs.ts";
import type { Lock, OwnedFile } from "./lock.ts";
import type { Output } from "./outputs.ts";

/** Puts each record under the name that its file or item has now. Anyone can write a lock, so each path is checked. */
export function followMoves(disk: Disk, owned: Lock, { team, personal }: WantedOutputs, notices: Notice[]): void {
  const outputs = new Map([...personal, ...team].map((output) => [output.path, output]));
  const unwanted = [...owned.files].filter(([path]) => !outputs.has(path));
  const byFold = new Map(unwanted.length > 0 ? [...outputs.keys()].map((path) => [foldPath(path), path]) : []);

  for (const [path, file] of unwanted) {
    owned.files.delete(path);
    const real = collectErrors([], () => locateOutput(disk, path, file.format !== "file"));
    if (real === undefined) {
      notices.push(unsafeRecord(path));
      continue;
    }
    // On Windows and macOS, a name that changed only in case is still the same file.
    const twin = byFold.get(foldPath(real));
    const place = twin && isSameFile(disk, real, twin) ? twin : real;
    if (!owned.files.has(place)) owned.files.set(place, file);
  }
  for (const output of outputs.values()) {
    const file = owned.files.get(output.path);
    if (file && file.format !== "file") owned.files.set(output.path, followItems(file, output));
  }
}

function isSameFile(disk: Disk, a: string, b: string): boolean {
  const [first, second] = [disk.stat(a), disk.stat(b)];
  return first !== undefined && first.ino === second?.ino;
}

/** A map in a list is named by its content. When its source changes, the record passes to the new map most like it. */
function followItems(file: OwnedFile, output: Output): OwnedFile {
  const pieces = new Map(file.pieces);
  for (const [id, record] of file.pieces) {
    if (output.pieces.has(id) || !isMap(record.item)) continue;
    const newcomers = [...output.pieces]
      .filter(([other, { isItem }]) => isItem && !pieces.has(other) && containerOf(other) === containerOf(id))
      .map(([other, { content }]) => [other, content as Data] as const);
    const successor = mostAlike(record.item, new Map(newcomers));
    if (successor) pieces.set(successor, record).delete(id);
  }
  return { ...file, pieces };
}

function unsafeRecord(path: string): Notice {
  const message = `the lock names ${JSON.stringify(path)}, which is not among the project's outputs, so it is left alone`;
  return {
    code: "unsafe-path",
    level: "warning",
    path: LOCK_FILE,
    message,
    hint: "The next generate drops the entry.",
  };
}
