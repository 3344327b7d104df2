import { resolve } from "node:path";
import { failNesting, LIMITS } from "../limits.ts";
import { collectErrors, fail, type Position } from "../notice.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { relativePath } from "../project/paths.ts";
import type { Fields } from "./parse-yaml.ts";
import { readConfigFile } from "./read-config-file.ts";
import type { SourceReader } from "./source-reader.ts";

export interface Layer {
  /** From the project root. */
  folder: string;
  settings?: Fields;
}

/** The project's own layer and all that it extends, the strongest first. */
export function findLayers(reader: SourceReader, personal?: Fields): Layer[] {
  const layers = new Map<string, Layer>();

  function add(folder: string, above: string[]): void {
    const settings = collectErrors(reader.notices, () => readSettingsFile(reader, folder, "bylaw.yaml"));
    layers.set(folder, { folder, settings });
    const declaring = above.length === 0 && personal?.data.extends !== undefined ? personal : settings;
    for (const [index, entry] of [declaring?.data.extends].flat().entries()) {
      if (!declaring || typeof entry !== "string") continue;
      const position = declaring.locate(["extends", index]);
      collectErrors(reader.notices, () => {
        const extended = locateLayer(reader, folder, entry, position);
        if (extended === folder || above.includes(extended)) {
          const message = `"${entry}" leads back to a layer that extends it`;
          fail({ code: "invalid-extends", ...position, message, hint: "Remove one of the two entries." });
        }
        if (above.length >= LIMITS.nesting) failNesting(position);
        if (!layers.has(extended)) add(extended, [...above, folder]);
      });
    }
  }

  reader.inspect(SOURCE_FOLDER);
  add(SOURCE_FOLDER, []);
  return [...layers.values()];
}

export function readSettingsFile(reader: SourceReader, folder: string, name: string): Fields | undefined {
  const file = reader.findFile(folder, name);
  return file && readConfigFile(reader, file);
}

/** An entry names a folder in the source format, or a project that has one. */
function locateLayer(reader: SourceReader, from: string, entry: string, position: Position): string {
  if (/^[a-z][a-z+]+:|^git@/i.test(entry)) {
    const hint = "Check it out beside the project, and name that folder.";
    fail({ code: "invalid-extends", ...position, message: `"${entry}" is not a local folder`, hint });
  }
  const project = from.replace(/(^|\/)\.bylaw$/, "");
  for (const base of new Set([project, from])) {
    const folder = relativePath(reader.root, resolve(reader.root, base, entry.replaceAll("\\", "/"))) || ".";
    if (!reader.inspect(folder, position)?.isDirectory()) continue;
    const inner = folder === "." ? SOURCE_FOLDER : `${folder}/${SOURCE_FOLDER}`;
    return reader.inspect(inner, position)?.isDirectory() ? inner : folder;
  }
  const hint = "Write the path from the project root, such as ../shared-rules.";
  fail({ code: "invalid-extends", ...position, message: `there is no folder "${entry}"`, hint });
}
