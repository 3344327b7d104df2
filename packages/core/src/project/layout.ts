/** Bylaw's own files, relative to the project root. */
export const SOURCE_FOLDER = ".bylaw";
export const SETTINGS_FILE = ".bylaw/bylaw.yaml";
export const PERSONAL_FILE = ".bylaw/bylaw.local.yaml";
export const LOCK_FILE = ".bylaw/lock.json";

/** The only outputs within the source folder. */
export const GUARD_FOLDER = ".bylaw/guard";

export const LOCAL_FOLDER = ".bylaw/local";
export const BACKUPS_FOLDER = ".bylaw/local/backups";
/** Ownership of the outputs that git ignores. */
export const LOCAL_LOCK_FILE = ".bylaw/local/lock.json";
/** What a run is about to write. It is left behind only by a run that was cut short. */
export const PENDING_FILE = ".bylaw/local/pending.json";
/** What the last finished run wrote in this checkout. */
export const WRITTEN_FILE = ".bylaw/local/written.json";
