import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cleanText } from "@bylaw/core";

/** The paths that a project's lock names. A lock in the middle of a merge still gives them. */
export function outputsOf(root: string): string[] {
  try {
    const [files = ""] = cleanText(readFileSync(join(root, ".bylaw/lock.json"))).split(/^ {2}"parts"/m);
    return [...files.replace(/^ {2}"sources".*?^ {2}\}/ms, "").matchAll(/^ {4}(".+"): \{/gm)].map(([, key = ""]) =>
      JSON.parse(key),
    );
  } catch {
    return [];
  }
}
