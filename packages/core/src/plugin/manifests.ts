import type { GeneratedFile } from "../adapter.ts";
import type { DataMap } from "../data.ts";
import type { PluginIdentity } from "./format.ts";

/** A plugin's manifest, and a marketplace in the same folder that lists it, in the shape that agents share. */
export function pluginManifests(
  paths: { plugin: string; marketplace: string },
  { name, description, version }: PluginIdentity,
  more: DataMap = {},
): GeneratedFile[] {
  const file = (path: string, value: DataMap): GeneratedFile => {
    return { kind: "file", type: "settings", path, content: `${JSON.stringify(value, null, 2)}\n` };
  };
  return [
    file(paths.plugin, { name, version, description, author: { name }, ...more }),
    file(paths.marketplace, { name, description, owner: { name }, plugins: [{ name, description, source: "./" }] }),
  ];
}
