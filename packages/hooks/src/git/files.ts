import { posix } from "node:path";
import { fieldsOf, git, type Repository } from "./repository.ts";

export interface GitFile {
  /** From the top of the repository. */
  path: string;
  /** From the project's root. It starts with `../` for a file outside the project. */
  pathInProject: string;
  change: "added" | "changed" | "deleted";
  kind: "file" | "link" | "submodule";
  /** The object that is staged. */
  id: string;
}

function describe({ prefix }: Repository, path: string, change: GitFile["change"], mode = "", id = ""): GitFile {
  const pathInProject = path.startsWith(prefix) ? path.slice(prefix.length) : posix.relative(`/${prefix}`, `/${path}`);
  const kind = mode === "120000" ? "link" : mode === "160000" ? "submodule" : "file";
  return { path, pathInProject, change, kind, id };
}

export const isInProject = ({ pathInProject }: GitFile) => !pathInProject.startsWith("../");

export function stagedFiles(repository: Repository): GitFile[] {
  const args = ["diff", "--cached", "--raw", "-z", "--no-abbrev", "--no-renames", "--diff-filter=u", "--no-color"];
  return [...git(repository, args).matchAll(/:\d+ (\d+) \w+ (\w+) (\w)\0([^\0]+)\0/g)].map(
    ([, mode, id, status, path = ""]) =>
      describe(repository, path, status === "A" ? "added" : status === "D" ? "deleted" : "changed", mode, id),
  );
}

/** What the index holds at or below these paths. With none, all of it. */
export function indexedFiles(repository: Repository, paths: string[] = []): GitFile[] {
  return parseIndex(repository, listIndex(repository, paths));
}

export function listIndex(repository: Repository, paths: string[]): string {
  return git(repository, ["ls-files", "--stage", "-z", "--", ...paths]);
}

function parseIndex(repository: Repository, listing: string): GitFile[] {
  return [...listing.matchAll(/(\d+) (\w+) \d\t([^\0]+)\0/g)].map(([, mode, id, path = ""]) =>
    describe(repository, path, "added", mode, id),
  );
}

/** The files of the commits that the remote does not have yet. */
export function pushedFiles(repository: Repository, pushes: { from?: string; to?: string }[]): GitFile[] {
  const tips = pushes.flatMap(({ to }) => to ?? []);
  if (tips.length === 0) return [];
  const known = pushes.flatMap(({ from }) => from ?? []);
  const options = ["-z", "--name-only", "--format=", "--no-renames", "--no-show-signature", "--ignore-missing"];
  const paths = fieldsOf(git(repository, ["log", ...options, ...tips, "--not", "--remotes", ...known, "--"]));
  return [...new Set(paths)].map((path) => describe(repository, path, "changed"));
}
