import type { Capabilities } from "../adapter.ts";

/** A last step such as `api` or `.github`, which may name a file or a folder. */
const MAY_BE_FOLDER = /(^!?|\/)\.?[\p{L}\d_-]+$/u;

/** Spells a rule's globs so that they match the same files in every client, and says where they cannot. */
export function fitGlobs(
  written: string[],
  can: NonNullable<Capabilities["rules"]>,
  report: (code: string, limit: string) => void,
): string[] {
  let globs = written;
  if (!can.negatedGlobs && globs.some((glob) => glob.startsWith("!"))) {
    report("negated-glob", 'cannot exclude files from a scope, so the "!" globs are left out');
    globs = globs.filter((glob) => !glob.startsWith("!"));
  }
  if (can.splitsGlobsAtCommas && globs.some((glob) => glob.includes(","))) {
    report("glob-widened", "splits globs at every comma, so ? stands for the one in this name");
    globs = globs.map((glob) => glob.replace(/(?<!\\)\[[^[\]]*,[^[\]]*\]|,/g, "?"));
  }
  if (can.globs === "pointer") return globs;
  // Some clients take a folder's name to mean all that is in it, and others match nothing.
  return [...new Set(globs.flatMap((glob) => (MAY_BE_FOLDER.test(glob) ? [glob, `${glob}/**`] : glob)))];
}
