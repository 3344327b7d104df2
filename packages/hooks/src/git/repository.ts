import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { refuse } from "../refuse.ts";

export interface Repository {
  /** The top of the working tree. Git runs there, and every path that is not absolute counts from there. */
  top: string;
  /** The way from the top to the project: empty, or with a final slash. */
  prefix: string;
  gitFolder: string;
  /** The environment in which git sees this commit from any folder. */
  env: NodeJS.ProcessEnv;
}

export interface HooksPlace {
  /** The git folder that all worktrees share. */
  commonFolder: string;
  /** Where git looks for hooks. */
  hooksFolder: string;
}

/** `root` has no link in it. */
export function openRepository(root: string): Repository {
  const env = portableEnvironment();
  // The usual layout needs no git call, and each one costs a commit a quarter of Node's own start.
  if (!env.GIT_WORK_TREE && existsSync(join(root, ".git/HEAD")))
    return { top: root, prefix: "", gitFolder: join(root, ".git"), env };
  const answer = askGit({ top: root, env }, ["rev-parse", "--show-toplevel", "--show-prefix", "--absolute-git-dir"]);
  const [top, prefix = "", gitFolder = ""] = answer?.split("\n") ?? [];
  if (top) return { top: resolve(top), prefix, gitFolder: resolve(gitFolder), env };
  const hint = 'Run "git init" first. If this is a repository, "git status" shows what is wrong.';
  refuse({ code: "no-repository", message: `git finds no repository at ${root}`, hint });
}

export function locateHooks(repository: Repository): HooksPlace {
  const [common = "", hooks = ""] = git(repository, ["rev-parse", "--git-common-dir", "--git-path", "hooks"]).split(
    "\n",
  );
  return { commonFolder: resolve(repository.top, common), hooksFolder: resolve(repository.top, hooks) };
}

/** Git hands a hook paths that hold only in the folder where the hook starts. */
function portableEnvironment(): NodeJS.ProcessEnv {
  const env = { ...process.env };
  // Alone, GIT_DIR would make the working folder the top.
  if (!env.GIT_WORK_TREE) delete env.GIT_DIR;
  for (const name of ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"]) if (env[name]) env[name] = resolve(env[name]);
  return env;
}

/** What git prints, or undefined if its answer is no. */
export function askGit(repository: Pick<Repository, "top" | "env">, args: string[]): string | undefined {
  const { status, stdout } = spawnGit(repository, args);
  return status === 0 ? stdout.trimEnd() : undefined;
}

export function git(repository: Repository, args: string[], input?: string): string {
  const { status, stdout, stderr, error } = spawnGit(repository, args, input);
  return status === 0 ? stdout : failGit(args, error?.message ?? stderr);
}

export function failGit([command]: string[], reason: string): never {
  refuse({ code: "git-failed", message: `git ${command} failed: ${reason.trim()}` });
}

function spawnGit({ top, env }: Pick<Repository, "top" | "env">, args: string[], input?: string) {
  return spawnSync("git", ["--literal-pathspecs", ...args], {
    cwd: top,
    env,
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
}

/** Splits what git prints under `-z`. */
export const fieldsOf = (output: string) => output.split("\0").filter(Boolean);

export const asInput = (paths: string[]) => paths.map((path) => `${path}\0`).join("");

/** The project's folder and each above it up to the top, as prefixes. */
export function prefixesOf({ prefix }: Pick<Repository, "prefix">): string[] {
  return prefix === "" ? [""] : [prefix, ...prefixesOf({ prefix: prefix.replace(/[^/]*\/$/, "") })];
}
