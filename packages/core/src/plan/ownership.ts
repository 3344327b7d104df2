import { collectErrors } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { LOCAL_LOCK_FILE, LOCK_FILE, PENDING_FILE, WRITTEN_FILE } from "../project/layout.ts";
import { asBuffer } from "../project/text.ts";
import { fingerprint } from "./fingerprint.ts";
import { Lock, parseLock } from "./lock.ts";
import type { Content } from "./outputs.ts";

/** Everything that says what Bylaw wrote here. */
export interface Ownership {
  committed: Lock;
  /** Both locks, and what a run that was cut short had set out to write. */
  owned: Lock;
  pending: Lock;
  /**
   * What this checkout last wrote. Git can put the lock back and leave the outputs, and then this still knows them.
   * It makes no orphans, because on another branch the same bytes may be hand-written.
   */
  written(): Lock;
}

export function readOwnership(disk: Disk): Ownership {
  const read = (path: string) => parseLock(path, disk.readBytes(path));
  const committed = read(LOCK_FILE);
  const pending = read(PENDING_FILE);
  let written: Lock | undefined;
  return {
    committed,
    pending,
    owned: new Lock().add(committed).add(read(LOCAL_LOCK_FILE)).add(pending),
    written: () => {
      written ??= collectErrors([], () => read(WRITTEN_FILE)) ?? new Lock();
      return written;
    },
  };
}

/** Is this the content that the lock has on record for a piece? */
export function isRecorded(lock: Lock, path: string, id: string, content: Content): boolean {
  const hashes = lock.files.get(path)?.pieces.get(id)?.hashes;
  if (!hashes) return false;
  if (hashes.includes(fingerprint(content))) return true;
  const text = ArrayBuffer.isView(content) ? asBuffer(content).toString() : content;
  return typeof text === "string" && hashes.includes(lock.parts.fingerprintRest(text));
}
