import { posix } from "node:path";
import type { LayerFiles, RemoteLayer } from "@bylaw/core";
import { type Address, idOf, nameOf } from "./address.ts";
import { hashOf, readFolder, readPreset, type Snapshot } from "./snapshot.ts";

/** A source as it is now, and the folder in it that an address names. */
export interface Browsed {
  address: Address;
  snapshot: Snapshot;
}

function layerOf({ address, snapshot }: Browsed, files: LayerFiles): RemoteLayer {
  return { id: idOf(address), name: nameOf(address), pin: { ...snapshot.revision, hash: hashOf(files) }, files };
}

/** The folders below the address that hold a file of this name, the nearest first. */
function foldersWith({ address: { path }, snapshot }: Browsed, file: string): string[] {
  return [...snapshot.entries.keys()]
    .filter((other) => posix.basename(other) === file && (!path || other.startsWith(`${path}/`)))
    .map((other) => other.slice(0, -file.length).replace(/\/$/, ""))
    .filter((folder) => !folder.split("/").includes("node_modules"))
    .sort((a, b) => a.split("/").length - b.split("/").length || (a < b ? -1 : 1));
}

/** Each preset in a source. One without any `preset.yaml` counts as one preset. */
export async function presetsIn(browsed: Browsed): Promise<RemoteLayer[]> {
  const { address, snapshot } = browsed;
  const folders = foldersWith(browsed, "preset.yaml");
  const layers: RemoteLayer[] = [];
  for (const path of folders.length > 0 ? folders : [address.path]) {
    const location = posix.join(address.location, path);
    const inner = address.kind === "folder" ? { ...address, origin: location, location } : { ...address, path };
    layers.push(layerOf({ address: inner, snapshot }, await readPreset(snapshot, path)));
  }
  return layers;
}

/** The folder of each skill by its name, wherever a plain collection of Agent Skills keeps it. */
function skillsIn(browsed: Browsed): Map<string, string> {
  const { address } = browsed;
  const skills = new Map<string, string>();
  // A project's own source beats what was generated from it.
  const isSource = (folder: string) => /(^|\/)\.bylaw\//.test(folder);
  const folders = foldersWith(browsed, "SKILL.md").sort((a, b) => Number(isSource(b)) - Number(isSource(a)));
  for (const folder of folders) {
    const name = posix.basename(folder || address.origin).replace(/\.(git|zip|tgz|tar\.gz)$|^npm:/g, "");
    if (!skills.has(name)) skills.set(name, folder);
  }
  return skills;
}

/**
 * Only these things of a source, as a layer, so that a fault in another cannot stand in the way. Each is a folder of
 * the source format with a name, or with none for all in it. `others` are the names of those passed over.
 */
export async function partsOf(
  browsed: Browsed,
  wanted: { folder: string; name?: string }[],
): Promise<{ layer: RemoteLayer; others: string[] }> {
  const { address, snapshot } = browsed;
  const others: string[] = [];
  const takes = (folder: string, name: string) => {
    const candidates = wanted.filter((part) => part.folder === folder);
    // A hook or a server is not always named after its file.
    const isTaken = candidates.some((part) => [undefined, name].includes(part.name) || /^(hooks|mcp)$/.test(folder));
    if (!isTaken && candidates.length > 0) others.push(name);
    return isTaken;
  };

  const files: LayerFiles = new Map();
  if (wanted.some(({ folder }) => folder !== "skills")) {
    for (const [path, file] of await readPreset(snapshot, address.path)) {
      const [, folder = "", name = ""] = /^(\w+)\/?(.*?)(?:\.\w+)?$/.exec(path) ?? [];
      if (path === "preset.yaml" || (folder !== "skills" && takes(folder, name))) files.set(path, file);
    }
  }
  for (const [name, folder] of skillsIn(browsed)) {
    if (!takes("skills", name)) continue;
    const isOwn = (path: string) => folder !== "" || !/^\.(git|bylaw)/.test(path);
    for (const [path, file] of await readFolder(snapshot, folder, isOwn)) files.set(`skills/${name}/${path}`, file);
  }
  return { layer: layerOf(browsed, files), others };
}
