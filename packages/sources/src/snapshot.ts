import { hash } from "node:crypto";
import { posix } from "node:path";
import { isPlainPath, isPresetFile, type LayerFiles, LIMITS, type Pin } from "@bylaw/core";
import { refuse } from "./refuse.ts";

export type Entry =
  { kind: "file"; size: number; executable: boolean } | { kind: "link"; to: string } | { kind: "submodule" };

/** All that a repository, an archive or a folder holds at one moment. Only the files that are wanted get read. */
export interface Snapshot {
  /** For messages. */
  name: string;
  revision: Omit<Pin, "hash">;
  entries: Map<string, Entry>;
  read(paths: string[]): Promise<Uint8Array[]>;
}

const MAX_LINK_HOPS = 40;

export function checkLimits(name: string, files: number, bytes: number, mostFiles = LIMITS.sourceFiles): void {
  const past =
    (bytes > LIMITS.presetBytes && `is larger than the limit of ${LIMITS.presetBytes / 2 ** 20} MiB`) ||
    (files > mostFiles && `has more than the limit of ${mostFiles.toLocaleString("en")} files`);
  if (past) refuse("limit-exceeded", `${name} ${past}`, "Share only the preset, without build output or data.");
}

export function refusePath(name: string, path: string, problem: string): never {
  refuse("unsafe-source", `${name} holds ${JSON.stringify(path)}, which ${problem}`, "Have it mended at the source.");
}

/** Where a link leads, from the top. Refuses one that leaves. */
export function destinationOf(name: string, link: string, to: string): string {
  const path = posix.join(posix.dirname(link), to).replace(/^\.\/?$|\/$/, "");
  if (/^([\\/]|[a-z]:)/i.test(to) || (path && !isPlainPath(path)))
    refusePath(name, link, `is a link out of it, to ${to}`);
  return path;
}

export async function readPreset(snapshot: Snapshot, path: string): Promise<LayerFiles> {
  return readFolder(snapshot, presetFolder(snapshot, path), isPresetFile);
}

/** The preset at a path: that folder, or the `.bylaw/` of a project there. */
export function presetFolder(snapshot: Snapshot, path: string): string {
  const paths = [...snapshot.entries.keys()];
  const has = (folder: string) => paths.some((other) => other === folder || other.startsWith(`${folder}/`));
  if (path && !has(path)) {
    refuse("invalid-source", `there is no folder "${path}" in ${snapshot.name}`, "Check the path and the ref.");
  }
  // A preset's own repository may use Bylaw too, so preset.yaml decides.
  const inner = posix.join(path, ".bylaw");
  return has(inner) && !has(posix.join(path, "preset.yaml")) ? inner : path;
}

/** The wanted files below a folder, in the order of a walk. A link becomes a copy of what it leads to. */
export async function readFolder(
  snapshot: Snapshot,
  folder: string,
  isWanted: (path: string) => boolean,
): Promise<LayerFiles> {
  const { name } = snapshot;
  const children = childrenIn(snapshot);
  const found = new Map<string, { path: string; at: string; executable: boolean }>();
  let [visits, bytes] = [0, 0];

  function visit(path: string, written: string, depth: number): void {
    if (path && !isWanted(path)) return;
    if (path && !isPlainPath(path)) refusePath(name, written, "is not a safe path");
    if (depth > LIMITS.nesting) refusePath(name, written, "nests too deeply, or is a link to a folder that holds it");
    const at = follow(snapshot, written);
    const entry = snapshot.entries.get(at);
    if (entry?.kind === "submodule") refusePath(name, at, "is a submodule, and those are not fetched");
    if (!entry && path && !children.has(at)) refusePath(name, written, "is a link to nothing");
    if (entry?.kind === "file") {
      const twin = found.get(path.toLowerCase());
      if (twin) refusePath(name, path, `is one file with "${twin.path}" on Windows and macOS`);
      found.set(path.toLowerCase(), { path, at, executable: entry.executable });
      bytes += entry.size;
    }
    // Links can make a few folders into countless paths, so folders count for something too.
    checkLimits(name, Math.max(found.size, ++visits / 5), bytes);
    for (const child of [...(children.get(at) ?? [])].sort()) {
      visit(`${path && `${path}/`}${child.normalize("NFC")}`, `${at && `${at}/`}${child}`, depth + 1);
    }
  }

  visit("", folder, 0);
  const files = [...found.values()];
  const contents = await snapshot.read(files.map(({ at }) => at));
  return new Map(
    files.map(({ path, executable }, index) => [path, { bytes: contents[index] as Uint8Array, executable }]),
  );
}

function childrenIn({ entries }: Snapshot): Map<string, Set<string>> {
  const children = new Map<string, Set<string>>();
  for (const path of entries.keys()) {
    let folder = "";
    for (const name of path.split("/")) {
      children.set(folder, (children.get(folder) ?? new Set<string>()).add(name));
      folder = folder ? `${folder}/${name}` : name;
    }
  }
  return children;
}

function follow(snapshot: Snapshot, path: string, hops = 0): string {
  const names = path.split("/");
  for (let depth = 1; depth <= names.length; depth++) {
    const link = names.slice(0, depth).join("/");
    const entry = snapshot.entries.get(link);
    if (entry?.kind !== "link") continue;
    if (hops === MAX_LINK_HOPS) refusePath(snapshot.name, link, "is a link to itself");
    const destination = destinationOf(snapshot.name, link, entry.to);
    return follow(snapshot, [destination, ...names.slice(depth)].filter(Boolean).join("/"), hops + 1);
  }
  return path;
}

/** The same for the same files, whichever way they came. */
export function hashOf(files: LayerFiles): string {
  const lines = [...files].map(
    ([path, { bytes, executable }]) => `${path}\0${executable ? "x" : "-"}${hash("sha256", bytes)}\n`,
  );
  return hash("sha256", lines.sort().join(""));
}
