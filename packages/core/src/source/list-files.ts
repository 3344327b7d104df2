import { type Dirent, existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { SOURCE_TYPES } from "../config.ts";
import { compareText, lookUp } from "../data.ts";
import { failNesting, LIMITS } from "../limits.ts";
import { collectErrors, fail } from "../notice.ts";
import { explainFailure } from "../project/file-errors.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { LITTER } from "../project/list-project.ts";
import { leavesFolder, relativePath } from "../project/paths.ts";
import type { Layer } from "./find-layers.ts";
import { describeFile, remoteFiles, type SourceFile, type SourceReader } from "./source-reader.ts";
import { suggest } from "./suggest.ts";

const CONFIG_FILES = ["mcp", "hooks"].flatMap((name) =>
  ["yaml", "yml", "json", "jsonc"].map((end) => `${name}.${end}`),
);
const READ_NAMES: string[] = [...SOURCE_TYPES, ...CONFIG_FILES];
const KNOWN_NAMES = [...READ_NAMES, "bylaw.yaml", "bylaw.local.yaml", "lock.json", "local", "guard", "installed"];
const OTHER_NAMES = { subagents: "agents", policies: "policy", "policy.rules": "policy/default.rules" };

function isRead(pathInLayer: string): boolean {
  const names = pathInLayer.split("/");
  return READ_NAMES.includes(names[0] ?? "") && !names.some((name) => LITTER.test(name));
}

/** Is this path, from the top of a layer, part of what a preset shares? A lock or a personal file is not. */
export function isPresetFile(path: string): boolean {
  return isRead(path) || path === "bylaw.yaml" || path === "preset.yaml";
}

/** Links can make a few folders into countless paths, so folders have a ceiling too. */
const MAX_FOLDERS = 5 * LIMITS.sourceFiles;

/** The files of each layer, in a stable order. */
export function listFiles(reader: SourceReader, layers: Layer[]): SourceFile[][] {
  let [fileCount, folderCount] = [0, 0];
  const isPastLimit = () => fileCount > LIMITS.sourceFiles || folderCount > MAX_FOLDERS;
  const warn = (code: string, path: string, message: string, hint: string) =>
    void reader.notices.push({ code, level: "warning", path, message, hint });

  function visit(layer: string, pathInLayer: string, entry: Dirent, above: string[], files: SourceFile[]): void {
    const path = `${layer}/${pathInLayer}`;
    const absolute = `${reader.root}/${path}`;
    const isLink = entry.isSymbolicLink();
    const stats = isLink ? reader.inspect(path) : explainFailure("read", path, () => statSync(absolute));
    if (stats?.isFile()) {
      fileCount++;
      files.push(describeFile(layer, pathInLayer, stats));
      return;
    }
    const real = isLink ? stats && realpathSync.native(absolute) : join(above.at(-1) ?? "", entry.name);
    if (!real || !stats?.isDirectory()) {
      warn("dead-link", path, "this leads to no file or folder that can be read", "Mend it or remove it.");
      return;
    }
    if (isLink && above.some((folder) => !leavesFolder(relativePath(real, folder)))) {
      warn("dead-link", path, "this link leads to a folder that holds it, so it was left out", "Remove it.");
      return;
    }
    if (above.length > LIMITS.nesting) failNesting({ path });
    folderCount++;
    for (const child of readFolder(reader, path)) {
      if (isPastLimit()) return;
      collectErrors(reader.notices, () => visit(layer, `${pathInLayer}/${child.name}`, child, [...above, real], files));
    }
  }

  function listFolder(layer: string): SourceFile[] {
    const files: SourceFile[] = [];
    const above = [reader.realPath(layer)];
    for (const entry of existsSync(reader.realPath(layer)) ? readFolder(reader, layer) : []) {
      const { name } = entry;
      if (READ_NAMES.includes(name)) collectErrors(reader.notices, () => visit(layer, name, entry, above, files));
      const meant = KNOWN_NAMES.includes(name) ? undefined : (lookUp(OTHER_NAMES, name) ?? suggest(name, KNOWN_NAMES));
      if (meant) warn("unread-file", `${layer}/${name}`, "Bylaw does not read this", `Did you mean "${meant}"?`);
    }
    return files;
  }

  const listed = layers.map(({ folder: layer, remote, settings }) => {
    const files = remote
      ? remoteFiles(layer, remote).filter(({ pathInLayer }) => isRead(pathInLayer))
      : listFolder(layer);
    if (remote) fileCount += files.length;
    if (layer !== SOURCE_FOLDER && !settings && files.length === 0 && !isPastLimit()) {
      const hint = "A folder under extends is laid out like .bylaw/, with rules/, skills/ and so on.";
      warn("unread-file", layer, "there is nothing in this layer that Bylaw reads", hint);
    }
    if (layer !== SOURCE_FOLDER || reader.planned.size === 0) return files;
    const all = [...files.filter(({ path }) => !reader.planned.has(path)), ...reader.planned.values()];
    fileCount += all.length - files.length;
    return all.sort((a, b) => compareText(a.path.replaceAll("/", "\0"), b.path.replaceAll("/", "\0")));
  });

  if (!isPastLimit()) return listed;
  fail({
    code: "limit-exceeded",
    path: layers[0]?.folder,
    message: `the source has more than the limit of ${LIMITS.sourceFiles.toLocaleString("en")} files`,
    hint: "Look for a node_modules or build folder in a skill.",
  });
}

function readFolder(reader: SourceReader, path: string): Dirent[] {
  const entries = explainFailure("read", path, () => readdirSync(`${reader.root}/${path}`, { withFileTypes: true }));
  return entries.filter(({ name }) => !LITTER.test(name)).sort((a, b) => compareText(a.name, b.name));
}
