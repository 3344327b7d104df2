import { resolve } from "node:path";
import { failNesting, LIMITS } from "../limits.ts";
import { collectErrors, fail, keepErrors, type Position } from "../notice.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { isWithin, relativePath } from "../project/paths.ts";
import { isRemote, type RemoteLayer } from "../remote.ts";
import type { Fields } from "./parse-yaml.ts";
import { readConfigFile } from "./read-config-file.ts";
import { variablesOf } from "./read-settings.ts";
import type { RemoteLayers } from "./remote-layers.ts";
import { remoteFiles, type SourceReader } from "./source-reader.ts";
import { fillVariables } from "./variables.ts";

export interface Layer {
  /** From the project root. For a remote layer it is a name, and nothing on the disk. */
  folder: string;
  remote?: RemoteLayer;
  settings?: Fields;
}

/**
 * The top layer, by default the project's own, and all that it extends, the strongest first.
 * A layer always beats what it extends.
 */
export async function findLayers(
  reader: SourceReader,
  remotes: RemoteLayers,
  personal?: Fields,
  top: Layer = { folder: SOURCE_FOLDER },
): Promise<Layer[]> {
  // By real path, since links can give one folder many names. The weakest is added first.
  const layers = new Map<string, Layer>();
  const idsByName = new Map<string, string>();

  async function locate(entry: string, from: Layer, position: Position): Promise<Layer> {
    const bases = [...new Set([from.folder.replace(/(^|\/)\.bylaw$/, ""), from.folder])];
    if (!from.remote && !isRemote(entry)) return { folder: locateFolder(reader, bases, entry, position) };
    const remote = await remotes.open(entry, from.remote ?? bases, position);
    if (!idsByName.has(remote.name)) idsByName.set(remote.name, remote.id);
    return {
      folder:
        idsByName.get(remote.name) === remote.id
          ? remote.name
          : `${remote.name}#${remote.id.slice(remote.name.length + 1)}`,
      remote,
    };
  }

  async function add(layer: Layer, above: string[], position: Position): Promise<void> {
    const real = layer.remote?.id ?? reader.realPath(layer.folder);
    if (above.includes(real)) {
      const message = `this leads back to ${layer.folder}, so the layers form a circle`;
      fail({ code: "invalid-extends", ...position, message, hint: "Remove one of the entries in the circle." });
    }
    if (layers.has(real)) return;
    if (above.length > LIMITS.nesting) failNesting(position);

    const settings = collectErrors(reader.notices, () => readLayerSettings(reader, layer));
    for (const [entry, at] of extendedBy([settings, above.length === 0 ? personal : undefined]).reverse()) {
      await locate(entry, layer, at)
        .then((extended) => add(extended, [...above, real], at))
        .catch((error) => keepErrors(reader.notices, error));
    }
    layers.set(real, { ...layer, settings });
  }

  if (!top.remote) reader.inspect(top.folder);
  await add(top, [], { path: top.folder });
  return [...layers.values()].reverse();
}

/** The layer that holds a file. One layer's folder may lie within another's. */
export function layerOf(layers: Layer[], path: string): Layer | undefined {
  return layers.filter(({ folder }) => isWithin(folder, path)).sort((a, b) => b.folder.length - a.folder.length)[0];
}

export function readLayerFile(reader: SourceReader, { folder, remote }: Layer, name: string): Fields | undefined {
  if (!remote) return readSettingsFile(reader, folder, name);
  const file = remoteFiles(folder, remote).find(({ pathInLayer }) => pathInLayer === name);
  return file && readConfigFile(reader, file);
}

function readLayerSettings(reader: SourceReader, layer: Layer): Fields | undefined {
  const settings = readLayerFile(reader, layer, "bylaw.yaml");
  if (!layer.remote || !settings?.data.adapters) return settings;
  // An adapter runs as soon as it is loaded, which is before anyone has been asked.
  const [message, hint] = ['a remote source cannot choose "adapters"', "Name them in the project's bylaw.yaml."];
  reader.notices.push({ code: "remote-adapters", level: "warning", ...settings.locate(["adapters"]), message, hint });
  return { ...settings, data: { ...settings.data, adapters: undefined } };
}

export function readSettingsFile(reader: SourceReader, folder: string, name: string): Fields | undefined {
  const file = reader.findFile(folder, name);
  return file && readConfigFile(reader, file);
}

/** The entries of the last file that has `extends`. Those of the wrong type are reported with the other settings. */
function extendedBy(candidates: (Fields | undefined)[]): [entry: string, Position][] {
  const files = candidates.filter((file) => file !== undefined);
  const file = files.findLast(({ data }) => data.extends != null);
  if (!file) return [];
  const { data } = fillVariables({ ...file, data: { extends: file.data.extends } }, variablesOf(files), []);
  return [data.extends]
    .flat()
    .flatMap((entry, index) => (typeof entry === "string" && entry ? [[entry, file.locate(["extends", index])]] : []));
}

/** An entry names a folder in the source format, or a project that has one. */
function locateFolder(reader: SourceReader, bases: string[], entry: string, position: Position): string {
  for (const base of entry.includes("\0") ? [] : bases) {
    const folder = relativePath(reader.root, resolve(reader.root, base, entry.replaceAll("\\", "/"))) || ".";
    if (!reader.inspect(folder, position)?.isDirectory()) continue;
    const inner = folder === "." ? SOURCE_FOLDER : `${folder}/${SOURCE_FOLDER}`;
    return reader.inspect(inner, position)?.isDirectory() ? inner : folder;
  }
  const hint = "Write the path from the project root, such as ../shared-rules.";
  fail({ code: "invalid-extends", ...position, message: `there is no folder "${entry}"`, hint });
}
