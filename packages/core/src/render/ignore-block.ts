import type { MarkedBlock } from "../adapter.ts";
import type { NormalizedConfig } from "../config.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import type { StartFolder } from "./start-folders.ts";

/** The unreadable files as a block of an agent's ignore file in `folder`. Nothing, if none lies there. */
export function ignoreBlock({ policy }: NormalizedConfig, folder: StartFolder, name: string): MarkedBlock[] {
  const globs = policy.files
    .filter(({ access, glob }) => access === "unreadable" && !glob.startsWith("~/"))
    .flatMap(({ glob }) => folder.rebase(glob) ?? []);
  const content = [...new Set(globs)].map((glob) => (glob.startsWith("**/") ? glob : `/${glob}`)).join("\n");
  return content ? [{ kind: "block", type: "policy", path: folder.prefix + name, source: SETTINGS_FILE, content }] : [];
}
