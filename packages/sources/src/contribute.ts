import { posix, resolve } from "node:path";
import type { LayerFiles } from "@bylaw/core";
import { type Address, idOf } from "./address.ts";
import { type Git, gitSnapshot, scratchRepository } from "./git.ts";
import { FetchFailure, refuse } from "./refuse.ts";
import { run } from "./run.ts";
import { hashOf, presetFolder } from "./snapshot.ts";
import type { Sources } from "./sources.ts";

export interface Offer {
  /** Such as `rule style`. */
  label: string;
  /** By their paths within a preset. */
  files: LayerFiles;
  /** A folder of the preset that these files replace whole. */
  replaces?: string;
}

/** A commit that is ready in a scratch repository. Nothing has left this machine yet. */
export interface Contribution {
  source: string;
  branch: string;
  title: string;
  changes: { action: "create" | "update" | "delete"; path: string }[];
  push(): Promise<void>;
  /** The address of the new pull request, or nothing where `gh` is not installed. */
  openPullRequest(): Promise<string | undefined>;
}

const ACTIONS = { A: "create", D: "delete" } as Record<string, "create" | "delete">;

export async function prepareContribution(
  sources: Sources,
  root: string,
  entry: string,
  offer: Offer,
): Promise<Contribution> {
  const address = asRepository(sources.locate(entry), root);
  const source = idOf(address);
  const { git, base, commit, title, changes } = await sources.reach(source, "fetch", async (scratch, patience) => {
    const git = await scratchRepository(scratch, patience);
    // A project may follow a tag or a commit, but a pull request needs a branch.
    const isBranch =
      address.ref && (await git(["ls-remote", "--", address.location, `refs/heads/${address.ref}`])).length > 0;
    const base = isBranch ? address.ref : "";
    const identity = await identityIn(root, (args) => run("git", args, { cwd: scratch }, patience));
    return { git, base, ...(await commitOffer(git, address, base, offer, identity)) };
  });
  // The same offer gets the same branch, so a second try never makes a second pull request.
  const branch = `bylaw/${offer.label.replace(/[^\w-]+/g, "-")}-${hashOf(offer.files).slice(0, 7)}`;

  return {
    source,
    branch,
    title,
    changes,
    push: () =>
      sources.reach(source, "push to", async () => {
        const ref = `refs/heads/${branch}`;
        if ((await git(["ls-remote", "--", address.location, ref])).length > 0) return;
        await git(["push", "--progress", "--", address.location, `${commit}:${ref}`]);
      }),
    openPullRequest: () =>
      sources.reach(source, "open a pull request in", async (cwd, patience) => {
        const repository = address.origin.startsWith("github:")
          ? address.origin.slice("github:".length)
          : address.location;
        const body = "Sent with `bylaw contribute`.";
        const args = [
          "--repo",
          repository,
          "--head",
          branch,
          ...(base ? ["--base", base] : []),
          "--title",
          title,
          "--body",
          body,
        ];
        const output = await run("gh", ["pr", "create", ...args], { cwd }, patience).catch((error) => {
          if (!(error instanceof FetchFailure && error.kind === "no-program")) throw error;
        });
        return output ? String(output).trim().split("\n").at(-1) : undefined;
      }),
  };
}

function asRepository(address: Address, root: string): Address {
  if (address.kind === "git") return address;
  if (address.kind === "folder") return { ...address, location: resolve(root, address.location) };
  refuse("invalid-source", `${idOf(address)} is not a git repository`, "Name the repository that it is made from.");
}

/** The author is whoever commits in this project, which may differ from the user's global name. */
async function identityIn(root: string, git: (args: string[]) => Promise<Buffer>): Promise<string[]> {
  const read = (key: string) =>
    git(["-C", root, "config", key]).then(
      (value) => String(value).trim(),
      () => "",
    );
  const [name, email] = [await read("user.name"), await read("user.email")];
  return ["-c", `user.name=${name || "Bylaw"}`, "-c", `user.email=${email}`];
}

async function commitOffer(git: Git, address: Address, base: string, offer: Offer, identity: string[]) {
  const text = async (args: string[], input?: string | Uint8Array) => String(await git(args, input)).trim();
  const snapshot = await gitSnapshot(git, address, base);
  const { commit: parent = "" } = snapshot.revision;
  const within = (path: string) => posix.join(presetFolder(snapshot, address.path), path);

  const replaced =
    offer.replaces === undefined ? [] : [...snapshot.entries.keys()].filter(startsWith(within(offer.replaces)));
  const rows = replaced.map((path) => `0 ${"0".repeat(parent.length)}\t${path}\0`);
  for (const [path, { bytes, executable }] of offer.files) {
    const object = await text(["hash-object", "-w", "--stdin"], bytes);
    rows.push(`${executable ? "100755" : "100644"} ${object}\t${within(path)}\0`);
  }
  await git(["read-tree", parent]);
  await git(["update-index", "-z", "--index-info"], rows.join(""));
  const tree = await text(["write-tree"]);

  const listing = await text(["diff-tree", "-r", "-z", "--no-renames", "--name-status", parent, tree]);
  const changes = [...listing.matchAll(/(\w)\0([^\0]+)/g)].map(([, status = "", path = ""]) => ({
    action: ACTIONS[status] ?? ("update" as const),
    path,
  }));
  const isNew = ![...offer.files.keys()].some((path) => snapshot.entries.has(within(path)));
  const title = `${isNew ? "Add" : "Update"} the ${offer.label}`;
  return { commit: await text([...identity, "commit-tree", "-p", parent, "-m", title, tree]), title, changes };
}

const startsWith = (folder: string) => (path: string) => path.startsWith(`${folder}/`);
