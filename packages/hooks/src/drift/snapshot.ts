import { cpSync, existsSync, lstatSync, mkdirSync, mkdtempSync, readlinkSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, posix, resolve } from "node:path";
import { type GitFile, indexedFiles } from "../git/files.ts";
import { asInput, git, type Repository } from "../git/repository.ts";
import { isLeftBehind } from "./memory.ts";

/** A part of the index as real files in a temporary folder, so that the pipeline can read it as it reads a project. */
export class Snapshot {
  /** Stands for the top of the repository. */
  readonly top: string;
  readonly files = new Map<string, GitFile>();
  readonly places = new Set<string>();
  readonly borrowed = new Set<string>();
  readonly #folder = realpathSync.native(mkdtempSync(join(tmpdir(), "bylaw-staged-")));
  readonly #repository: Repository;
  readonly #mayLeave: boolean;

  /** `mayLeave` is the user's consent to reading outside the repository. */
  constructor(repository: Repository, mayLeave: boolean) {
    this.#repository = repository;
    this.#mayLeave = mayLeave;
    // As deep as the real one, so that a layer such as ../shared has its place too.
    this.top = join(this.#folder, repository.top.replaceAll(":", ""));
    mkdirSync(join(this.top, ".git"), { recursive: true });
  }

  /** Adds what is staged at these paths from the top, and what its links lead to. */
  add(paths: string[], { borrow = false } = {}): void {
    const places = [...new Set(paths)].filter((path) => !this.places.has(path) && !leaves(path));
    for (const place of places) this.places.add(place);
    const found = places.length > 0 ? indexedFiles(this.#repository, places) : [];
    const added = found.filter(({ path, kind }) => kind !== "submodule" && !this.files.has(path));
    for (const file of added) this.files.set(file.path, file);
    const args = ["checkout-index", "--force", "--ignore-skip-worktree-bits", "-z", "--stdin", `--prefix=${this.top}/`];
    if (added.length > 0) this.#checkOut(args, asInput(added.map(({ path }) => path)));

    const submodules = found.filter(({ kind }) => kind === "submodule").map(({ path }) => path);
    for (const path of [...submodules, ...(borrow ? paths : [])]) this.#borrow(path);
    const destinations = added.flatMap(({ path, kind }) => {
      const link = join(this.top, path);
      if (kind !== "link" || !lstatSync(link).isSymbolicLink()) return [];
      const to = readlinkSync(link).replaceAll("\\", "/");
      if (!/^(\/|\w:)/.test(to)) return posix.join(path, "..", to).replace(/\/$/, "");
      this.borrowed.add(to);
      return [];
    });
    if (destinations.length > 0) this.add(destinations, { borrow: true });
  }

  discard(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #checkOut(args: string[], input: string): void {
    try {
      git(this.#repository, args, input);
    } catch {
      // Before 2.36, git has no option for a sparse checkout, and needs none.
      git(this.#repository, args.toSpliced(2, 1), input);
    }
  }

  /** Takes from the disk what can never be staged: a folder that is ignored, in a submodule, or outside. */
  #borrow(path: string): void {
    const [real, copy] = [resolve(this.#repository.top, path), resolve(this.top, path)];
    if (existsSync(copy) || !existsSync(real) || !copy.startsWith(this.#folder)) return;
    const untracked = () => git(this.#repository, ["ls-files", "--others", "--exclude-standard", "--", path]);
    if (leaves(path) ? !this.#mayLeave : untracked() !== "") return;
    this.borrowed.add(real);
    cpSync(real, copy, {
      recursive: true,
      dereference: true,
      filter: (from) => existsSync(from) && !isLeftBehind(basename(from)),
    });
  }
}

const leaves = (path: string) => /^(\.\.(\/|$)|\/|\w:)/.test(path);
