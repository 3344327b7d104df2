import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Address } from "./address.ts";
import { archiveSnapshot } from "./archive.ts";
import { FetchFailure } from "./refuse.ts";
import { type Patience, run } from "./run.ts";
import { checkLimits, type Snapshot } from "./snapshot.ts";

interface Place {
  /** An empty folder to work in. */
  scratch: string;
  root: string;
  trusted: boolean;
}

/** Downloads a package with the user's own npm, which knows their registries and tokens. None of its scripts run. */
export async function npmSnapshot(
  { origin, location }: Address,
  range: string,
  place: Place,
  patience: Patience,
): Promise<Snapshot> {
  const { scratch } = place;
  writeFileSync(join(scratch, "package.json"), "{}");
  writeFileSync(join(scratch, ".npmrc"), projectSettings(place));
  // On Windows npm is a batch file. A range holds no quote and no percent sign.
  const shell = process.platform === "win32";
  const spec = `${location}@${range || "latest"}`;
  const options = [
    "--json",
    "--ignore-scripts",
    "--prefer-online",
    "--loglevel=http",
    "--no-update-notifier",
    "--fetch-retries=0",
  ];
  const args = ["pack", ...options, "--dry-run=false", "--pack-destination=.", "--", shell ? `"${spec}"` : spec];
  const report = await run("npm", args, { cwd: scratch, shell }, patience);

  const version = /"version": *"([^"]+)"/.exec(String(report))?.[1];
  const tarball = readdirSync(scratch).find((name) => name.endsWith(".tgz"));
  if (!version || !tarball) throw new FetchFailure("npm gave no package");
  checkLimits(origin, 0, statSync(join(scratch, tarball)).size);
  return archiveSnapshot(origin, readFileSync(join(scratch, tarball)), { version });
}

/** A stranger's `.npmrc` could send any variable to any host, so without consent only its registries count. */
function projectSettings({ root, trusted }: Place): string {
  const file = join(root, ".npmrc");
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  return trusted ? text : (text.match(/^(@[\w.-]+:)?registry *= *[^$\r\n]+$/gm) ?? []).join("\n");
}
