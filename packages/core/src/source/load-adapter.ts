import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type Adapter, CONTRACT } from "../adapter.ts";
import { type Data, isMap } from "../data.ts";
import { fail, type Position, reasonOf } from "../notice.ts";
import { findAbove, findRepository } from "../project/open-project.ts";
import type { SourceReader } from "./source-reader.ts";
import { suggest } from "./suggest.ts";

/** Adapters that the caller brings, by id. Each is loaded only if it is a target and the project has no other. */
export type BuiltInAdapters = Record<string, () => Adapter | Promise<Adapter>>;

interface Request {
  id: string;
  /** The entry under `adapters`, if there is one. */
  named: string | undefined;
  position: Position | undefined;
  builtIn: BuiltInAdapters;
}

export async function loadAdapter(reader: SourceReader, { id, named, position, builtIn }: Request): Promise<Adapter> {
  const refuse = (message: string, hint: string) => fail({ code: "invalid-adapter", ...position, message, hint });
  const file = await findModule(reader, id, named, position);
  if (!file && named) refuse(`cannot find the adapter "${named}"`, "Install it, or mend the path.");
  if (!file && !Object.hasOwn(builtIn, id)) {
    const known = Object.keys(builtIn);
    const meant = suggest(id, known) ?? known.find((other) => id.includes(other));
    const hint = meant ? `Did you mean "${meant}"?` : `Install its adapter, or use one of: ${known.join(", ")}.`;
    fail({ code: "unknown-target", ...position, message: `unknown target "${id}"`, hint });
  }

  const name = `the adapter for "${id}"`;
  const adapter = await (file ? importDefault(file) : Promise.resolve(builtIn[id]?.())).catch((error) =>
    refuse(`${name} failed to load: ${reasonOf(error)}`, "Reinstall it, or report this to its author."),
  );
  if (typeof adapter?.generate !== "function" || !adapter.paths || !adapter.capabilities) {
    return refuse(`${name} is not a Bylaw adapter`, "Its default export must be made with defineAdapter.");
  }
  if (adapter.contract !== CONTRACT) {
    const hint = adapter.contract > CONTRACT ? "To use it, upgrade Bylaw." : "Upgrade the adapter.";
    refuse(`${name} is written for contract ${adapter.contract}, and this version of Bylaw has ${CONTRACT}`, hint);
  }
  return adapter;
}

async function importDefault(file: string): Promise<Adapter | undefined> {
  const module = await import(pathToFileURL(file).href);
  return module.default?.default ?? module.default;
}

async function findModule(reader: SourceReader, id: string, named?: string, position?: Position) {
  if (named !== undefined && !isPackageName(named)) {
    reader.requireTrust(position ?? {}, `the adapter ${named} runs code`);
    const path = resolve(reader.checkout, named.replaceAll("\\", "/"));
    if (!existsSync(path)) return undefined;
    return statSync(path).isDirectory() ? entryOf(path) : path;
  }
  for (const name of (named ? [named] : [`@bylaw/adapter-${id}`, `bylaw-adapter-${id}`]).filter(isPackageName)) {
    const owner = findAbove(reader.checkout, `node_modules/${name}/package.json`);
    if (!owner) continue;
    const folder = join(owner, "node_modules", name);
    const entry = entryOf(folder);
    if (await isTracked(owner, folder, entry)) {
      reader.requireTrust(position ?? {}, `the adapter ${name} is part of this repository and runs code`);
    }
    return entry;
  }
  return undefined;
}

const isPackageName = (name: string) => /^(@\w[\w.-]*\/)?\w[\w.-]*$/.test(name) && !/\.[cm]?js$/.test(name);

/** Node cannot resolve an ES module from another folder, and `require.resolve` misses import-only packages. */
function entryOf(folder: string): string {
  const pick = (exported: Data | undefined): string | undefined => {
    if (!isMap(exported)) return typeof exported === "string" ? exported : undefined;
    return pick(exported["."] ?? exported.node ?? exported.import ?? exported.default ?? exported.require);
  };
  try {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    return join(folder, pick(manifest.exports) ?? pick(manifest.main) ?? "index.js");
  } catch {
    return join(folder, "index.js");
  }
}

/** A package that came with the clone, or a link to one, was never installed by the user. */
async function isTracked(owner: string, folder: string, entry: string): Promise<boolean> {
  const { spawnSync } = await import("node:child_process");
  // Windows looks for a program in the working folder first, so git is not started in the repository.
  const git = (folder: string, path: string) =>
    spawnSync("git", ["-C", folder, "-c", "core.fsmonitor=false", "--literal-pathspecs", "ls-files", "--", path], {
      cwd: dirname(process.execPath),
    });
  const repository = findRepository(owner);
  if (!repository) return false;
  const inOwner = git(repository, join(owner, "node_modules"));
  if (inOwner.status !== 0 || inOwner.stdout.length > 0) return true;
  const real = realpathSync(existsSync(entry) ? entry : folder);
  return [realpathSync(folder), real].some((path) => git(dirname(path), path).stdout.length > 0);
}
