import { resolve } from "node:path";
import { failNesting, LIMITS } from "../limits.ts";
import { collectErrors, fail, type Position } from "../notice.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { relativePath } from "../project/paths.ts";
import type { Fields } from "./parse-yaml.ts";
import { readConfigFile } from "./read-config-file.ts";
import { variablesOf } from "./read-settings.ts";
import type { SourceReader } from "./source-reader.ts";
import { fillVariables } from "./variables.ts";

export interface Layer {
  /** From the project root. */
  folder: string;
  settings?: Fields;
}

/** The project's own layer and all that it extends, the strongest first. A layer always beats what it extends. */
export function findLayers(reader: SourceReader, personal?: Fields): Layer[] {
  // By real path, since links can give one folder many names. The weakest is added first.
  const layers = new Map<string, Layer>();

  function add(folder: string, above: string[], position: Position): void {
    const real = reader.realPath(folder);
    if (above.includes(real)) {
      const message = `this leads back to ${folder}, so the layers form a circle`;
      fail({ code: "invalid-extends", ...position, message, hint: "Remove one of the entries in the circle." });
    }
    if (layers.has(real)) return;
    if (above.length > LIMITS.nesting) failNesting(position);

    const settings = collectErrors(reader.notices, () => readSettingsFile(reader, folder, "bylaw.yaml"));
    for (const [entry, at] of extendedBy([settings, above.length === 0 ? personal : undefined]).reverse()) {
      collectErrors(reader.notices, () => add(locateLayer(reader, folder, entry, at), [...above, real], at));
    }
    layers.set(real, { folder, settings });
  }

  reader.inspect(SOURCE_FOLDER);
  add(SOURCE_FOLDER, [], { path: SOURCE_FOLDER });
  return [...layers.values()].reverse();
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
function locateLayer(reader: SourceReader, from: string, entry: string, position: Position): string {
  if (/^[a-z][a-z+]+:|^git@/i.test(entry)) {
    const hint = "Check it out beside the project, and name that folder.";
    fail({ code: "invalid-extends", ...position, message: `"${entry}" is not a local folder`, hint });
  }
  const project = from.replace(/(^|\/)\.bylaw$/, "");
  for (const base of entry.includes("\0") ? [] : new Set([project, from])) {
    const folder = relativePath(reader.root, resolve(reader.root, base, entry.replaceAll("\\", "/"))) || ".";
    if (!reader.inspect(folder, position)?.isDirectory()) continue;
    const inner = folder === "." ? SOURCE_FOLDER : `${folder}/${SOURCE_FOLDER}`;
    return reader.inspect(inner, position)?.isDirectory() ? inner : folder;
  }
  const hint = "Write the path from the project root, such as ../shared-rules.";
  fail({ code: "invalid-extends", ...position, message: `there is no folder "${entry}"`, hint });
}
