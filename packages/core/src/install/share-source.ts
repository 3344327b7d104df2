import { resolve } from "node:path";
import { valueAt } from "../data.ts";
import { loadEditor } from "../formats/data-editor.ts";
import { printYaml } from "../formats/print-yaml.ts";
import { collectErrors, type Notice, throwOnErrors } from "../notice.ts";
import { Disk } from "../project/disk.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { relativePath } from "../project/paths.ts";
import { cleanText } from "../project/text.ts";
import { isRemote, type LayerFiles, type Pin, type RemoteLayer } from "../remote.ts";
import { findLayers, readSettingsFile } from "../source/find-layers.ts";
import type { LoadOptions } from "../source/load.ts";
import { variablesOf } from "../source/read-settings.ts";
import { RemoteLayers } from "../source/remote-layers.ts";
import { SourceReader } from "../source/source-reader.ts";
import { fillVariables } from "../source/variables.ts";

/** Each remote layer as `remotes` opens it, beside its pin. It runs nothing of them, and so needs no consent. */
export async function comparePins(options: LoadOptions): Promise<{ layer: RemoteLayer; pin?: Pin }[]> {
  const notices: Notice[] = [];
  const reader = new SourceReader(new Disk(options.root).root, options.trusted ?? false, notices);
  const remotes = new RemoteLayers(reader.root, options, notices);
  const team = await findLayers(reader, remotes);
  const isPersonal = team.find(({ settings }) => settings?.data.outputs)?.settings?.data.outputs === "ignored";
  const personal = isPersonal ? readSettingsFile(reader, SOURCE_FOLDER, "bylaw.local.yaml") : undefined;
  const layers = [...team, ...(personal ? await findLayers(reader, remotes, personal) : [])];
  throwOnErrors(notices);
  const opened = new Map(layers.flatMap(({ remote }) => (remote ? [[remote.id, remote]] : [])));
  return [...opened.values()].map((layer) => ({ layer, pin: remotes.recorded.all.get(layer.id) }));
}

/** The entries under `sources` and `extends` in the project's own settings. */
export function listedSources(root: string, trusted: boolean): string[] {
  const reader = new SourceReader(new Disk(root).root, trusted, []);
  const files = ["bylaw.yaml", "bylaw.local.yaml"].flatMap(
    (name) => readSettingsFile(reader, SOURCE_FOLDER, name) ?? [],
  );
  const entries = files
    .map((file) => fillVariables(file, variablesOf(files), []).data)
    .flatMap((data) => [data.sources, data.extends].flat())
    .filter((entry): entry is string => typeof entry === "string" && entry !== "");
  const notices: Notice[] = [];
  for (const entry of entries.filter((entry) => !isRemote(entry))) {
    collectErrors(notices, () => reader.inspect(relativePath(reader.root, resolve(reader.root, entry))));
  }
  throwOnErrors(notices);
  return [...new Set(entries)];
}

/** These say where and how one project works. */
const PROJECT_KEYS = ["targets", "outputs", "outputDirs", "adapters", "workspaces", "mode", "sources"];

/** A project's source as a preset of this name. */
export async function asPreset(source: LayerFiles, about: { name: string; description: string }): Promise<LayerFiles> {
  const editor = await loadEditor("yaml");
  const files = new Map(source);
  const put = (path: string, text: string) => files.set(path, { bytes: Buffer.from(text), executable: false });
  let settings = cleanText(source.get("bylaw.yaml")?.bytes ?? Buffer.from("version: 1\n"));
  for (const key of PROJECT_KEYS) {
    if (valueAt(editor.parse(settings, "bylaw.yaml"), [key]) !== undefined) settings = editor.remove(settings, [key]);
  }
  put("bylaw.yaml", settings);
  put("preset.yaml", `${printYaml(about)}\n`);
  return files;
}
