import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { findAbove } from "../project/open-project.ts";

/** The files and folders below the root that git ignores and does not track. None where there is no git. */
export function listIgnored(root: string): Set<string> {
  if (!findAbove(root, ".git")) return new Set();
  const list = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];
  // Windows looks for a program in the working folder first, so git is not started in the repository.
  const options = { cwd: dirname(process.execPath), encoding: "utf8", maxBuffer: 2 ** 30 } as const;
  const { stdout } = spawnSync("git", ["-C", root, "-c", "core.fsmonitor=false", ...list], options);
  return new Set((stdout ?? "").split("\0").map((path) => path.replace(/\/$/, "")));
}
