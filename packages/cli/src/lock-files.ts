/** Where a project records what Bylaw owns: in git, and with `outputs: ignored` in this checkout. */
export const LOCK_FILES = [".bylaw/lock.json", ".bylaw/local/lock.json"];
