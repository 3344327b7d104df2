import type { FlagName, Flags } from "../flags/flag-schema.ts";
import { flagsInGit } from "../flags/git-flags.ts";
import type { Notice } from "../notice.ts";
import type { Fields } from "../source/parse-yaml.ts";

/** A setting that turns something off or leaves files out. `at` is its path below `gitHooks`. */
export interface Loosening {
  file: Fields;
  at: string[];
}

/** An error for each one that would undo a lock of an earlier file, and a warning where one and a flag disagree. */
export function reviewLoosenings(
  loosenings: Loosening[],
  files: Fields[],
  flags: Flags,
  merged: { isOff: boolean; on: Set<string> },
): Notice[] {
  const inGit = flagsInGit(flags);
  const { driftDetection, securityScan } = flags;
  const drift: FlagName[] = driftDetection.locked && driftDetection.value !== "off" ? ["driftDetection"] : [];
  const byCheck: Record<string, FlagName[]> = { drift, secrets: securityScan.value ? ["securityScan"] : [] };

  return loosenings.flatMap(({ file, at }): Notice[] => {
    const [, check, option] = at;
    const affected = check ? (byCheck[check] ?? []) : [...inGit.map(({ name }) => name), ...drift];
    const position = file.locate(["gitHooks", ...at]);
    const key = ["gitHooks", ...at].join(".");
    const comesAfter = (name: FlagName) =>
      files.indexOf(file) > files.findIndex(({ path }) => path === flags[name].source?.path);
    const lock = affected.find((name) => flags[name].locked && comesAfter(name));
    if (lock) {
      const { path, line } = flags[lock].source ?? {};
      const message = `"${key}" would undo ${lock}, which ${path}:${line} locks`;
      const hint = "Remove it here, or have the flag unlocked there.";
      return [{ code: "locked-flag", level: "error", ...position, message, hint }];
    }

    if (check) {
      if (option || affected.length === 0 || merged.on.has(check)) return [];
      const message = `"${key}" has no effect, because the flag ${affected[0]} turns the check on`;
      return [{ code: "flag-wins", level: "warning", ...position, message, hint: "Remove it, or turn the flag off." }];
    }
    const idle = inGit.filter(({ hasStandIn }) => !hasStandIn).map(({ name }) => name);
    if (!merged.isOff || idle.length === 0) return [];
    const message = `with git hooks turned off, no commit is checked for ${idle.join(", ")}`;
    const hint = 'Write "gitHooks: true", or remove what you do not need from flags.';
    return [{ code: "flag-needs-hooks", level: "warning", ...position, message, hint }];
  });
}
