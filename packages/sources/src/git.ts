import type { Address } from "./address.ts";
import { FetchFailure } from "./refuse.ts";
import { type Patience, run } from "./run.ts";
import type { Entry, Snapshot } from "./snapshot.ts";

/** Git sets these for its hooks, where they would point every command at the user's own repository. */
const OF_THE_CALLER =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX|NAMESPACE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|SHALLOW_FILE|GRAFT_FILE|QUARANTINE_PATH)$/;

export type Git = (args: string[], input?: string | Uint8Array) => Promise<Buffer>;

/**
 * The user's own git, in an empty bare repository. Nothing is ever checked out, so no filter, hook or line-end
 * setting can touch the bytes.
 */
export async function scratchRepository(folder: string, patience: Patience): Promise<Git> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THE_CALLER.test(name)));
  if (!patience.interactive) Object.assign(env, { GIT_TERMINAL_PROMPT: "0", GCM_INTERACTIVE: "never" });
  const settings = ["--git-dir=.", "-c", "gc.auto=0", "-c", "maintenance.auto=false"];
  const git: Git = (args, input) => run("git", [...settings, ...args], { cwd: folder, env, input }, patience);
  await git(["init", "--quiet", "--bare", "--template="]);
  return git;
}

/** Fetches one ref or commit, with as little history as the server allows, and returns the commit. */
async function fetchCommit(git: Git, url: string, ref: string): Promise<string> {
  const fetch = (...args: string[]) => git(["fetch", "--progress", "--no-tags", "--no-recurse-submodules", ...args]);
  const commitOf = async (name: string) => String(await git(["rev-parse", "--verify", `${name}^{commit}`])).trim();
  try {
    await fetch("--depth=1", "--", url, ref || "HEAD");
  } catch (error) {
    if (!(error instanceof FetchFailure) || error.kind) throw error;
    const isCommit = /^[\da-f]{4,40}$/i.test(ref);
    if (!isCommit && !error.message.includes("shallow")) throw error;
    // Some servers give only whole histories, or only what a ref points at.
    await fetch(
      "--",
      url,
      ...(isCommit ? ["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"] : [ref || "HEAD"]),
    );
    if (isCommit) return commitOf(ref).catch(() => Promise.reject(new FetchFailure(`it has no commit ${ref}`)));
  }
  return commitOf("FETCH_HEAD");
}

export async function gitSnapshot(git: Git, { origin, location }: Address, ref: string): Promise<Snapshot> {
  const commit = await fetchCommit(git, location, ref);
  const listing = String(await git(["ls-tree", "-r", "-z", "--long", commit]));
  const rows = [...listing.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]+)\0/g)].map(
    ([, mode = "", object = "", size, path = ""]) => ({ mode, object, size: Number(size), path }),
  );
  const objects = new Map(rows.map(({ path, object }) => [path, object]));
  const read = (paths: string[]) =>
    readObjects(
      git,
      paths.map((path) => objects.get(path) ?? ""),
    );

  const entries = new Map<string, Entry>();
  for (const { mode, size, path } of rows) {
    entries.set(
      path,
      mode === "160000" ? { kind: "submodule" } : { kind: "file", size, executable: mode === "100755" },
    );
  }
  const links = rows.filter(({ mode, size }) => mode === "120000" && size <= 4096).map(({ path }) => path);
  for (const [index, to] of (await read(links)).entries())
    entries.set(links[index] ?? "", { kind: "link", to: String(to) });
  return { name: origin, revision: { commit }, entries, read };
}

async function readObjects(git: Git, objects: string[]): Promise<Buffer[]> {
  if (objects.length === 0) return [];
  const batch = await git(["cat-file", "--batch=%(objectsize)"], `${objects.join("\n")}\n`);
  let offset = 0;
  return objects.map(() => {
    const start = batch.indexOf("\n", offset) + 1;
    const end = start + Number(batch.toString("latin1", offset, start));
    offset = end + 1;
    return batch.subarray(start, end);
  });
}
