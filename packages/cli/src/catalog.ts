import { join } from "node:path";
import { type Collection, hintFor, readCollection } from "@bylaw/core";
import { refuse } from "./outcome.ts";

/** The build copies `@bylaw/catalog` here, beside the bundle. */
const FOLDER = join(__dirname, "catalog");

/** How receipts name it. */
export const CATALOG = "catalog";

export const PRESETS = ["minimal", "balanced", "strict", "fullstack", "power-user"];
export const DEFAULT_PRESET = "balanced";

export const readCatalog = () => readCollection(join(FOLDER, "templates"), CATALOG);

/** One of each kind. */
export const readSkeletons = () => readCollection(join(FOLDER, "skeletons"));

export const readPreset = (name: string): Collection => readCollection(presetFolder(name), CATALOG);

export function presetFolder(name: string): string {
  if (!PRESETS.includes(name)) refuse("unknown-preset", `there is no preset "${name}"`, hintFor(name, PRESETS));
  return join(FOLDER, "presets", name);
}
