import type { AdapterPaths } from "../adapter.ts";
import { lookUp } from "../data.ts";
import type { Notice } from "../notice.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { foldPath, isPlainPath, isWithin } from "../project/paths.ts";
import type { Settings } from "./read-settings.ts";

/** An adapter's paths with its home moved to where `outputDirs` says. */
export function applyOutputDir(id: string, paths: AdapterPaths, settings: Settings, notices: Notice[]): AdapterPaths {
  const written = lookUp(settings.outputDirs, id);
  if (written === undefined) return paths;
  const home = written.replaceAll("\\", "/").replace(/^(\.\/)+|\/+$/g, "");
  if (!isPlainPath(home) || isWithin(SOURCE_FOLDER, foldPath(home))) {
    notices.push({
      code: "unsafe-path",
      level: "error",
      ...settings.locate("outputDirs", id),
      message: `outputs cannot go to "${written}"`,
      hint: `Name a folder below the project root, such as ${paths.home}.`,
    });
    return paths;
  }
  const move = (path: unknown) =>
    typeof path === "string" && isWithin(paths.home, path) ? home + path.slice(paths.home.length) : path;
  return { ...Object.fromEntries(Object.entries(paths).map(([key, path]) => [key, move(path)])), home };
}
