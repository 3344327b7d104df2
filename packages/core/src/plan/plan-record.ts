import { type Disk, PLAIN_MODE } from "../project/disk.ts";
import { cleanText } from "../project/text.ts";
import { type Change, changeBetween } from "./changes.ts";
import { type Lock, printLock } from "./lock.ts";

/** The change that makes a lock file say this. A lock that would be empty is not kept. */
export function planRecord(disk: Disk, file: string, lock: Lock): Change[] {
  const path = disk.resolve(file);
  const before = disk.read(path);
  if (lock.files.size === 0) return changeBetween(path, before, undefined);
  const text = printLock(lock);
  if (before?.kind === "file" && cleanText(before.bytes) === text) return [];
  return changeBetween(path, before, { kind: "file", bytes: Buffer.from(text), mode: PLAIN_MODE });
}
