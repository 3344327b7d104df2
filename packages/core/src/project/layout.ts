import { fail } from "../notice.ts";
import type { Disk } from "./disk.ts";

export const IGNORE_FILE = ".gitignore";

/** Bylaw's own files, relative to the project root. */
export const SOURCE_FOLDER = ".bylaw";
export const SETTINGS_FILE = ".bylaw/bylaw.yaml";
export const PERSONAL_FILE = ".bylaw/bylaw.local.yaml";
export const LOCK_FILE = ".bylaw/lock.json";

export const LOCAL_FOLDER = ".bylaw/local";
export const BACKUPS_FOLDER = ".bylaw/local/backups";
/** Ownership of the outputs that git ignores. */
export const LOCAL_LOCK_FILE = ".bylaw/local/lock.json";
/** What a run is about to write. It is left behind only by a run that was cut short. */
export const PENDING_FILE = ".bylaw/local/pending.json";
/** What the last finished run wrote in this checkout. */
export const WRITTEN_FILE = ".bylaw/local/written.json";

/** Where one of the files above really is. They are replaced without asking, so none may be a link to something else. */
export function locateOwn(disk: Disk, path: string): string {
  const real = disk.resolve(path);
  if (real === disk.resolve(SOURCE_FOLDER) + path.slice(SOURCE_FOLDER.length)) return real;
  const message = `Bylaw keeps its records here, but a link leads to ${real || "the project's root"}`;
  fail({ code: "unsafe-path", path, message, hint: "Remove the link." });
}
