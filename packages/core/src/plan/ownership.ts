import { collectErrors } from "../notice.ts";
import type { Disk, FileState } from "../project/disk.ts";
import { LOCAL_LOCK_FILE, LOCK_FILE, locateOwn, PENDING_FILE, WRITTEN_FILE } from "../project/layout.ts";
import { Lock, parseLock } from "./lock.ts";

export interface LockFile {
  path: string;
  /** As it was when it was read, so that a change by another run shows. */
  state?: FileState;
  lock: Lock;
}

/** Everything that says what Bylaw wrote here. */
export interface Ownership {
  committed: LockFile;
  local: LockFile;
  /** What a run that was cut short had set out to write. */
  pending: LockFile;
  /** Those three together. */
  owned: Lock;
  /**
   * What this checkout last wrote. Git can put the lock back and leave the outputs, and then this still knows them.
   * It makes no orphans, because on another branch the same bytes may be hand-written.
   */
  written(): Lock;
}

export function readOwnership(disk: Disk): Ownership {
  const read = (file: string): LockFile => {
    const path = locateOwn(disk, file);
    const state = disk.read(path);
    return { path, state, lock: parseLock(file, state?.kind === "file" ? state.bytes : undefined) };
  };
  const [committed, local, pending] = [read(LOCK_FILE), read(LOCAL_LOCK_FILE), read(PENDING_FILE)];
  let written: Lock | undefined;
  return {
    committed,
    local,
    pending,
    owned: new Lock().add(committed.lock).add(local.lock).add(pending.lock),
    written: () => {
      written ??= collectErrors([], () => read(WRITTEN_FILE).lock) ?? new Lock();
      return written;
    },
  };
}
