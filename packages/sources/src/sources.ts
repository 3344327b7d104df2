import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, posix, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { LayerFiles, Pin, RemoteLayer, Remotes } from "@bylaw/core";
import { type Address, addressWithin, idOf, isOnThisMachine, nameOf, parseAddress } from "./address.ts";
import { archiveSnapshot } from "./archive.ts";
import { readCache, writeCache } from "./cache.ts";
import type { Browsed } from "./collections.ts";
import { download } from "./download.ts";
import { folderSnapshot } from "./folder.ts";
import { gitSnapshot, scratchRepository } from "./git.ts";
import { npmSnapshot } from "./npm.ts";
import { FetchFailure, refuse } from "./refuse.ts";
import type { Patience } from "./run.ts";
import { checkLimits, hashOf, readPreset, type Snapshot } from "./snapshot.ts";

export interface SourcesOptions {
  /** The project. Paths start there, and the cache is in its `.bylaw/local/`. */
  root: string;
  /** Pass over the pins, and take what each source has now. */
  latest?: boolean;
  /** Keep nothing in the cache. */
  dryRun?: boolean;
  /** May the project's `.npmrc` do more than name registries? */
  trusted?: boolean;
  /** May git and ssh ask for credentials on the terminal? */
  interactive?: boolean;
  /** The seconds that a fetch may go without a sign of life. The default is 30. */
  timeout?: number;
  /** Is told when a fetch starts, and returns what to tell of its course. */
  onFetch?(name: string, action: string): { progress(detail: string): void; end(): void };
}

/** The sources of one run. Each is fetched at most once, so what a person agreed to is what gets used. */
export class Sources implements Remotes {
  readonly #options: SourcesOptions;
  readonly #snapshots = new Map<string, Promise<Snapshot>>();
  readonly #layers = new Map<string, Promise<RemoteLayer>>();
  readonly #scratchFolders: string[] = [];

  constructor(options: SourcesOptions) {
    this.#options = options;
  }

  async open(
    entry: string,
    from: RemoteLayer | string[] = [""],
    pins?: ReadonlyMap<string, Pin>,
  ): Promise<RemoteLayer> {
    const parent = Array.isArray(from) ? undefined : from;
    const address = Array.isArray(from) ? this.locate(entry, from) : this.#locateWithin(from, entry);
    const id = idOf(address);
    const pin = this.#options.latest ? undefined : pins?.get(id);
    // A folder that a preset extends is taken from the same commit.
    const isSibling = parent && idOf({ ...parseAddress(parent.id), path: address.path }) === id;
    const layer = this.#layers.get(id) ?? this.#openLayer(address, pin, pin ?? (isSibling ? parent.pin : undefined));
    this.#layers.set(id, layer);
    return layer;
  }

  /** All that a source holds now, and the folder in it that the entry names. */
  async browse(entry: string): Promise<Browsed> {
    const address = this.locate(entry);
    return { address, snapshot: await this.#snapshot(address) };
  }

  /** What a pin stands for, if the cache has a sound copy. */
  cached(id: string, { hash }: Pin): Promise<LayerFiles | undefined> {
    return /^[\da-f]{64}$/.test(hash)
      ? readCache(this.#options.root, id, hash).catch(() => undefined)
      : Promise.resolve(undefined);
  }

  /** Do two entries name one source, if perhaps at other refs? */
  isSame(entry: string, other: string): boolean {
    return nameOf(this.locate(entry)) === nameOf(this.locate(other));
  }

  /** Runs a step that reaches a source, with a folder to work in, and explains its failure. */
  async reach<T>(
    name: string,
    action: string,
    step: (scratch: string, patience: Patience) => Promise<T>,
    hint = "",
  ): Promise<T> {
    const { timeout = 30, interactive = false, onFetch } = this.#options;
    const scratch = mkdtempSync(join(tmpdir(), "bylaw-source-"));
    if (this.#scratchFolders.push(scratch) === 1) process.once("exit", this.close);
    const watcher = onFetch?.(name, action);
    try {
      return await step(scratch, { timeout, interactive, onProgress: (detail) => watcher?.progress(detail) });
    } catch (error) {
      if (!(error instanceof FetchFailure)) throw error;
      const advice =
        error.kind === "timeout"
          ? "Check the connection, or allow more seconds with BYLAW_FETCH_TIMEOUT."
          : "Check the address, the connection and your access to it.";
      return refuse(
        error.kind === "timeout" ? "fetch-timeout" : "fetch-failed",
        `cannot ${action} ${name}: ${error.message}`,
        advice + hint,
      );
    } finally {
      watcher?.end();
    }
  }

  /** Removes what was downloaded, as the end of the process also does. The layers that are open stay usable. */
  readonly close = (): void => {
    process.off("exit", this.close);
    this.#snapshots.clear();
    for (const folder of this.#scratchFolders.splice(0))
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };

  /** What an entry means. A path starts at the first of these folders in which it leads to something. */
  locate(entry: string, bases = [""]): Address {
    const address = parseAddress(entry);
    if (address.kind === "git" || !isOnThisMachine(address) || address.location.startsWith("file:")) return address;
    const written = address.location.replaceAll("\\", "/");
    // Receipts call the built-in templates "catalog", which a folder must not be taken for.
    const candidates = bases.map((base) =>
      posix
        .join(isAbsolute(written) ? "" : base, written)
        .replace(/(?<=.)\/$/, "")
        .replace(/^catalog$/, "./catalog"),
    );
    const location =
      candidates.find((path) => existsSync(resolve(this.#options.root, path))) ?? candidates[0] ?? written;
    return { ...address, origin: location, location };
  }

  #locateWithin(parent: RemoteLayer, entry: string): Address {
    const address = parseAddress(parent.id);
    if (address.kind !== "folder") return addressWithin(address, entry);
    return this.locate(entry, [address.location.replace(/(^|\/)\.bylaw$/, ""), address.location]);
  }

  async #openLayer(
    address: Address,
    pin: Pin | undefined,
    revision: Snapshot["revision"] | undefined,
  ): Promise<RemoteLayer> {
    const { root, dryRun } = this.#options;
    const [id, name] = [idOf(address), nameOf(address)];
    if (pin) checkPin(id, address, pin);
    const cached = pin && (await readCache(root, id, pin.hash));
    if (cached) return { id, name, pin: { commit: pin.commit, version: pin.version, hash: pin.hash }, files: cached };

    const snapshot = await this.#snapshot(address, revision?.commit ?? revision?.version, pin && UNCACHED);
    const files = await readPreset(snapshot, address.path);
    const hash = hashOf(files);
    if (pin && pin.hash !== hash) {
      const hint = 'If it was meant to change, run "bylaw update". Otherwise find out who changed it, or the lock.';
      refuse("pin-mismatch", `what ${id} holds does not match its pin in the lock`, hint);
    }
    if (!dryRun && address.kind !== "folder") writeCache(root, hash, files);
    return { id, name, pin: { ...snapshot.revision, hash }, files };
  }

  #snapshot(address: Address, ref = address.ref, hint = ""): Promise<Snapshot> {
    const keyOf = (at: string | undefined) => `${address.origin}\0${at ?? ""}`;
    const fetch = async (scratch: string, patience: Patience) => {
      const snapshot = await this.#fetch(address, ref, scratch, patience);
      this.#snapshots.set(keyOf(snapshot.revision.commit ?? snapshot.revision.version), Promise.resolve(snapshot));
      return snapshot;
    };
    const snapshot = this.#snapshots.get(keyOf(ref)) ?? this.reach(idOf(address), "fetch", fetch, hint);
    this.#snapshots.set(keyOf(ref), snapshot);
    return snapshot;
  }

  async #fetch(address: Address, ref: string, scratch: string, patience: Patience): Promise<Snapshot> {
    const { root, trusted = false } = this.#options;
    const { kind, origin, location } = address;
    if (kind === "git") return gitSnapshot(await scratchRepository(scratch, patience), address, ref);
    if (kind === "npm") return npmSnapshot(address, ref, { scratch, root, trusted }, patience);
    if (!isOnThisMachine(address)) return archiveSnapshot(origin, await download(location, patience));

    const path = location.startsWith("file:") ? fileURLToPath(location) : resolve(root, location);
    const stats = existsSync(path) ? statSync(path) : undefined;
    if (kind === "folder" && stats?.isDirectory()) return folderSnapshot(origin, path);
    if (kind === "folder" || !stats?.isFile()) throw new FetchFailure(`there is no such ${kind}`);
    checkLimits(origin, 0, stats.size);
    return archiveSnapshot(origin, readFileSync(path));
  }
}

const UNCACHED = " The pinned content is not in this checkout's cache yet.";

/** The lock comes with the repository, so its values must not become options or paths. */
function checkPin(id: string, { kind }: Address, { commit = "", version = "", hash }: Pin): void {
  const isRevision = {
    git: /^[\da-f]{40}$/.test(commit),
    npm: /^\d+\.\d+\.\d+[\w.+-]*(?<!\.(tgz|tar|gz))$/.test(version) && !commit,
  };
  if (/^[\da-f]{64}$/.test(hash) && (kind === "git" || kind === "npm" ? isRevision[kind] : true)) return;
  refuse("invalid-lock", `the lock's pin for ${id} is damaged`, 'Restore the lock from git, or run "bylaw update".');
}
