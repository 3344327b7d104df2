import { BylawError } from "@bylaw/core";
import { chosenFolder, findRoot } from "../find-root.ts";
import { carryOutImport, draftSource, type ImportingOptions } from "../importing.ts";
import type { Outcome } from "../outcome.ts";

export async function importFiles(options: ImportingOptions): Promise<Outcome> {
  return carryOutImport("import", await draftSource(rootOf(options), options), options);
}

/** Where there is no source yet, the import starts one. */
function rootOf(options: ImportingOptions): string {
  try {
    return findRoot(options);
  } catch (error) {
    if (!(error instanceof BylawError)) throw error;
    return chosenFolder(options);
  }
}
