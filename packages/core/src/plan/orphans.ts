import { MARK_PREFIX } from "../formats/mark.ts";
import { collectErrors, type Notice } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { LOCK_FILE } from "../project/layout.ts";
import { asBuffer } from "../project/text.ts";
import type { Change } from "./changes.ts";
import { locateOutput } from "./locate-outputs.ts";
import type { Lock } from "./lock.ts";
import type { Output } from "./outputs.ts";
import type { Ownership } from "./ownership.ts";

/** The lock's paths that nothing wants any more. Anyone can write a lock, so each is checked like an output. */
export function findOrphans(disk: Disk, owned: Lock, outputs: Output[], notices: Notice[]): Output[] {
  const wanted = new Set(outputs.map(({ path }) => path));
  return [...owned.files].flatMap(([path, { format }]) => {
    if (wanted.has(path)) return [];
    const real = collectErrors([], () => locateOutput(disk, path, format !== "file"));
    if (real === path) return [{ path, format, pieces: new Map() }];
    if (real !== undefined) return [];
    const message = `the lock names ${JSON.stringify(path)}, which is not among the project's outputs, so it is left alone`;
    notices.push({
      code: "unsafe-path",
      level: "warning",
      path: LOCK_FILE,
      message,
      hint: "The next generate drops the entry.",
    });
    return [];
  });
}

/** Only the lock says that this file is Bylaw's: it has no mark, and this checkout did not write it. */
export function isDoubtfulDelete({ action, path, before }: Change, ownership: Ownership): boolean {
  if (action !== "delete" || before?.kind !== "file") return false;
  return !asBuffer(before.bytes).includes(MARK_PREFIX) && !ownership.written().files.has(path);
}
