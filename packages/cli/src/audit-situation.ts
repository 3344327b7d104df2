import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { chosenFolder } from "./find-root.ts";
import { type CommonOptions, refuse } from "./outcome.ts";

export interface SituationOptions extends CommonOptions {
  cwd?: string;
  file?: string;
}

/** The project, and `--cwd` and `--file` as paths from its root. */
export function situationOf(options: SituationOptions): { root: string; cwd: string; file?: string } {
  const here = realpathSync(chosenFolder(options));
  const root = options.root === undefined ? (findProject(here) ?? here) : here;
  const place = (flag: string, given: string, bases: string[]) => {
    const candidates = bases.map((base) => resolve(base, given.replaceAll("\\", "/")));
    const absolute = candidates.find(existsSync) ?? (candidates[0] as string);
    const path = [absolute, withoutLinks(absolute)].map((path) => relative(root, path)).find(staysInside);
    if (path === undefined) refuse("usage", `${given} is outside the project`, `Give ${flag} a path within ${root}.`);
    return path.replaceAll(sep, "/");
  };

  const cwd = options.cwd === undefined ? "" : place("--cwd", options.cwd, [here, root]);
  if (!isFolder(join(root, cwd))) refuse("usage", `there is no folder ${options.cwd}`, "Check the path after --cwd.");
  if (options.file === undefined) return { root, cwd };
  const file = place("--file", options.file, [here, root, join(root, cwd)]);
  if (isFolder(join(root, file))) refuse("usage", `${options.file} is a folder`, "Give --file a file, or use --cwd.");
  return { root, cwd, file };
}

function findProject(folder: string): string | undefined {
  // A sandbox may leave an empty .git in the temporary folder.
  const git = join(folder, ".git");
  if (isFolder(join(folder, ".bylaw")) || existsSync(isFolder(git) ? join(git, "HEAD") : git)) return folder;
  return dirname(folder) === folder ? undefined : findProject(dirname(folder));
}

const isFolder = (path: string) => existsSync(path) && statSync(path).isDirectory();

const staysInside = (path: string) => path !== ".." && !path.startsWith(`..${sep}`) && !isAbsolute(path);

/** The project itself may be named through a link, and the file need not exist. */
function withoutLinks(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(withoutLinks(dirname(path)), basename(path));
}
