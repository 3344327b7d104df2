import { collectErrors, type Notice } from "../notice.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import { parentOf } from "../project/paths.ts";
import { normalizeGlobs } from "./globs.ts";
import type { Settings } from "./read-settings.ts";
import type { SourceFile } from "./source-reader.ts";

/** Tells whether `exclude` leaves a file out, given its path in its layer. */
export async function exclusionOf(
  settings: Settings,
  files: SourceFile[][],
  notices: Notice[],
): Promise<(path: string) => boolean> {
  const locate = () => settings.locate("exclude") ?? { path: SETTINGS_FILE };
  const written = collectErrors(notices, () => normalizeGlobs(settings.exclude ?? [], locate)) ?? [];
  if (written.length === 0) return () => false;

  const patterns = written.map((glob) => glob.replace(/^(!?)\.bylaw\//, "$1"));
  const paths = pathsOf(files);
  // A wildcard may be waiting for files to come, but a plain path that names nothing is a slip.
  for (const path of patterns.map((glob) => glob.replace(/\/\*\*$/, ""))) {
    if (/[*?[(!\\]/.test(path) || paths.has(path)) continue;
    notices.push({
      code: "unmatched-exclude",
      level: "warning",
      ...locate(),
      message: `there is no "${path}" to exclude`,
      hint: paths.has(`${path}.md`) ? `Did you mean "${path}.md"?` : "Write the path from .bylaw/, as in rules/api.md.",
    });
  }

  const picomatch = (await import("picomatch")).default;
  const globs = patterns.flatMap((glob) => [glob, `${glob}/**`]);
  const kept = globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1));
  return picomatch(
    globs.filter((glob) => !glob.startsWith("!")),
    { dot: true, ignore: kept },
  );
}

/** Every file, and every folder that holds one. */
function pathsOf(files: SourceFile[][]): Set<string> {
  const paths = new Set(files.flat().map(({ pathInLayer }) => pathInLayer));
  for (const path of paths) paths.add(parentOf(path));
  return paths;
}
