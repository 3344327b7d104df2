import { type Data, type DataMap, mergeMaps, valueAt, withValue } from "../data.ts";
import { applyFlags } from "../flags/apply-flags.ts";
import { readFlags } from "../flags/read-flags.ts";
import { refuseNewerFormat } from "../format-version.ts";
import { readGitHooks } from "../git-hooks/read-git-hooks.ts";
import { readNetworkLayers } from "../network/read-network.ts";
import { byPosition, collectErrors, distinctNotices, type Notice, throwOnErrors } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import type { Grant, RemoteLayer } from "../remote.ts";
import { findLayers, type Layer, readLayerFile } from "../source/find-layers.ts";
import type { LoadOptions } from "../source/load.ts";
import { loadTargets } from "../source/load-targets.ts";
import { withModes } from "../source/modes.ts";
import { type Fields, parseYaml } from "../source/parse-yaml.ts";
import { RemoteLayers } from "../source/remote-layers.ts";
import { SourceReader } from "../source/source-reader.ts";
import { type Collection, collectionIn, type Template } from "./collection.ts";
import { checkNewName, idOf } from "./kinds.ts";

export interface InspectedPreset {
  /** With all that it extends. */
  collection: Collection;
  /** All that would run code or grant something, whatever the preset itself leaves out. */
  grants: Grant[];
  layers: Layer[];
  notices: Notice[];
}

/** A copy brings every file, so none of these may hide one from the review. */
const UNFILTERED = { targets: undefined, exclude: undefined, types: undefined, mcpServers: undefined };

/** Reads and checks a preset by itself, for every adapter given. It runs none of its templates. */
export async function inspectPreset(preset: RemoteLayer, options: LoadOptions): Promise<InspectedPreset> {
  const { adapters = {}, installable = [], guard, hostRules } = options;
  const notices: Notice[] = [];
  const reader = new SourceReader(new Disk(options.root).root, false, notices);
  const top = { folder: preset.name, remote: preset };
  const layers = await findLayers(reader, new RemoteLayers(reader.root, options, notices), undefined, top);

  const written = layers.flatMap(({ settings }) => settings ?? []).reverse();
  for (const file of written) refuseNewerFormat(file.data.version, () => file.locate(["version"]));
  withModes({ inherited: written, later: [] }, notices);
  const everyTarget = parseYaml(`targets: ${JSON.stringify(Object.keys(adapters))}`, preset.name);
  const files = [...written.map((file) => ({ ...file, data: { ...file.data, ...UNFILTERED } })), everyTarget];
  await readNetworkLayers(written, hostRules, notices);
  const means = { adapters, installable, guard: async () => guard?.(), review: () => false };
  const { targets, grants } = await loadTargets(reader, layers, files, means);
  const flags = readFlags(written, notices);
  applyFlags(targets, { flags, gitHooks: readGitHooks(written, flags, notices) }, notices);
  collectErrors(notices, () => checkAbout(reader, top));
  throwOnErrors(notices.sort(byPosition));

  const collection = flatten(
    layers.flatMap(({ remote }) => (remote ? readSharedCollection(reader.root, remote, preset.id) : [])),
  );
  for (const [name, { value }] of Object.entries(flags).filter(([, { locked }]) => locked)) {
    collection.settings = withValue(collection.settings, ["flags", name], { value, locked: true }) as DataMap;
  }
  return { collection, grants, layers, notices: distinctNotices(notices) };
}

/** The things in a fetched folder, without what it extends. */
export function readSharedCollection(root: string, remote: RemoteLayer, from = remote.id): Collection {
  return collectionIn(new SourceReader(root, false, []), { folder: remote.name, remote }, from);
}

function checkAbout(reader: SourceReader, layer: Layer): void {
  const about: Fields | undefined = readLayerFile(reader, layer, "preset.yaml");
  if (!about) return;
  const { name, description } = about.data;
  const problems: Notice[] = [];
  collectErrors(problems, () => checkNewName({ kind: "policy", name: typeof name === "string" ? name : "" }, "preset"));
  reader.notices.push(...problems.map((problem) => ({ ...problem, ...about.locate(["name"]) })));
  if (typeof description === "string" && description.trim()) return;
  const [message, hint] = ['"description" is missing', "Say in a sentence what the preset is for."];
  reader.notices.push({ code: "missing-key", level: "warning", ...about.locate(["description"]), message, hint });
}

/** One collection from layers, the strongest first. As under `extends`, hooks, policies and denials add up. */
function flatten(collections: Collection[]): Collection {
  const templates = new Map<string, Template>();
  for (const collection of collections) {
    for (const template of collection.templates) {
      const addsUp = template.kind === "hook" || template.kind === "policy";
      let copy = template;
      while (addsUp && templates.has(idOf(copy))) copy = { ...copy, name: `${collection.name}-${copy.name}` };
      if (!templates.has(idOf(copy))) templates.set(idOf(copy), copy);
    }
  }
  const weakestFirst = collections.map(({ settings }) => settings).reverse();
  let settings = weakestFirst.reduce<DataMap>(mergeMaps, {});
  for (const key of [
    ["files", "unreadable"],
    ["files", "readonly"],
    ["network", "deny"],
  ]) {
    const all = [...new Set(weakestFirst.flatMap((each) => valueAt(each, key) ?? []))] as Data[];
    if (all.length > 0) settings = withValue(settings, key, all) as DataMap;
  }
  return { ...(collections[0] as Collection), templates: [...templates.values()], settings };
}
