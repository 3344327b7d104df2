import { realpathSync } from "node:fs";
import { join } from "node:path";
import { type DataMap, valueAt } from "../data.ts";
import { printYaml } from "../formats/print-yaml.ts";
import { LIMITS } from "../limits.ts";
import { fail, throwOnErrors } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import { leavesFolder, relativePath } from "../project/paths.ts";
import { type Layer, readLayerFile } from "../source/find-layers.ts";
import { readConfigFile } from "../source/read-config-file.ts";
import { type SourceFile, SourceReader } from "../source/source-reader.ts";
import { findItems, type Item } from "./find-items.ts";
import { idOf, mainPathOf, type Named } from "./kinds.ts";
import { withStamp } from "./stamp.ts";

/** A folder in source format to copy from, such as the catalog or a preset. */
export interface Collection {
  /** How receipts name it. Without this, a copy is the user's own from the start. */
  from?: string;
  /** From `preset.yaml`, or else the folder's. */
  name: string;
  description?: string;
  templates: Template[];
  /** Its `bylaw.yaml`. */
  settings: DataMap;
}

export interface Template extends Named {
  from?: string;
  description?: string;
  version?: number;
  /** What it is made from, the main file first. */
  sources: SourceFile[];
  /** The files of a copy with this name, by their paths within `.bylaw/`. */
  filesAs(name: string): Map<string, TemplateFile>;
}

export interface TemplateFile {
  bytes: Uint8Array;
  executable: boolean;
}

/** Reads nothing outside the folder, and runs nothing. */
export function readCollection(folder: string, from?: string): Collection {
  return collectionIn(new ConfinedReader(new Disk(folder).root, true, []), { folder: "." }, from);
}

export function collectionIn(reader: SourceReader, layer: Layer, from?: string): Collection {
  const { root, notices } = reader;
  const { items, files } = findItems(reader, layer.folder, layer.remote);
  const about = readLayerFile(reader, layer, "preset.yaml")?.data ?? {};
  const settings = readLayerFile(reader, layer, "bylaw.yaml")?.data ?? {};
  // The project's own variables are not known here, so a name that is unknown is no fault.
  throwOnErrors(notices.filter(({ code }) => code !== "unknown-variable"));

  const name = typeof about.name === "string" ? about.name : nameAfter(layer.remote?.name ?? root);
  const templates = withLooseScripts(items, files).map((item): Template => {
    const { kind, description, version, main } = item;
    // The project may well have a hooks.yaml of its own.
    const ownName = kind === "hook" && !main.pathInLayer.includes("/") ? name.replace(/[^\w-]+/g, "-") : item.name;
    const sources = [main, ...item.companions];
    return {
      kind,
      name: ownName,
      from,
      description,
      version,
      sources,
      filesAs: (name) => copy(reader, item, name, from),
    };
  });
  const description = typeof about.description === "string" ? about.description : undefined;
  return { from, name, description, templates, settings };
}

/** The last word of a folder or an address. */
function nameAfter(place: string): string {
  const bare = place.replace(/([\\/]\.bylaw|\.git|\.zip|\.tgz|\.tar\.gz)$/, "");
  return /\w[^\\/:]*$/.exec(bare)?.[0].replace(/[^\w-]+/g, "-") ?? "preset";
}

class ConfinedReader extends SourceReader {
  override inspect(path: string) {
    const stats = super.inspect(path);
    if (!stats || !leavesFolder(relativePath(this.root, realpathSync.native(join(this.root, path))))) return stats;
    const hint = "Replace it with the file itself.";
    fail({ code: "unsafe-path", path, message: "this link leads out of the folder that is being copied", hint });
  }
}

/** A script that is named after no hook or server goes with the first one. */
function withLooseScripts(items: Item[], files: SourceFile[]): Item[] {
  const taken = new Set(items.flatMap(({ main, companions }) => [main, ...companions]));
  return items.map((item) => {
    const isFirst = ["hook", "mcp"].includes(item.kind) && item === items.find(({ kind }) => kind === item.kind);
    const folder = idOf({ ...item, name: "" });
    const isLoose = (file: SourceFile) => !taken.has(file) && file.pathInLayer.startsWith(folder);
    return isFirst ? { ...item, companions: [...item.companions, ...files.filter(isLoose)] } : item;
  });
}

function copy(reader: SourceReader, item: Item, name: string, from?: string): Map<string, TemplateFile> {
  const [id, newId, path] = [idOf(item), idOf({ ...item, name }), mainPathOf({ ...item, name })];
  const moved = (text: string) => text.replaceAll(`${id}/`, `${newId}/`).replaceAll(`${id}.`, `${newId}.`);
  let text = mainText(reader, item, name).replace(/\n?$/, "\n");
  // Only a file that was written as a template: a published skill may hold braces for other programs.
  if (item.managedBy) text = text.replaceAll("{{name}}", name);
  if (name !== item.name) text = /\.md$/.test(path) ? retitled(text, item.name, name) : moved(text);
  if (from) text = withStamp(text, path, "managedBy", "bylaw");

  const companions = item.companions.map((file): [string, TemplateFile] => [
    moved(file.pathInLayer),
    { bytes: reader.readBytes(file, LIMITS.skillFileBytes), executable: file.executable },
  ]);
  return new Map([[path, { bytes: Buffer.from(text), executable: false }], ...companions]);
}

/** Hooks and servers always become YAML in block style, which can take a stamp and a comment. */
function mainText(reader: SourceReader, { kind, main, entry, name: ownName }: Item, name: string): string {
  const text = reader.readText(main);
  if (kind !== "hook" && kind !== "mcp") return text;
  const isRenamedServer = kind === "mcp" && name !== ownName && !text.includes("{{name}}");
  if (/\.ya?ml$/i.test(main.path) && !/^\{/m.test(text) && !entry && !isRenamedServer) return text;
  const { data } = readConfigFile(reader, main);
  if (kind === "hook") return printYaml(data);
  const server = valueAt(data, entry ?? [data.mcpServers ? "mcpServers" : "servers", ownName]);
  const inputs = JSON.stringify(server ?? "").includes("${input:") ? data.inputs : undefined;
  return printYaml({ mcpServers: { [name]: server }, inputs });
}

function retitled(text: string, from: string, to: string): string {
  return text.replace(/^name: *["']?(.*?)["']? *$/m, (line, title) => (title === from ? `name: ${to}` : line));
}
