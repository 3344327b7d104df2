import type { DataFormat, Entry } from "../adapter.ts";
import { canonical, type Data, type DataMap, entriesOf, isMap } from "../data.ts";
import type { RenderedFile } from "./rendered.ts";

/** `native` as entries of a settings file. Each value is an entry of its own, so hand-written neighbours stay. */
export function nativeSettings(target: string, path: string, native: DataMap, source: string): RenderedFile {
  const format: DataFormat = path.endsWith(".toml") ? "toml" : /\.ya?ml$/.test(path) ? "yaml" : "json";
  const flatten = (key: string[], value: Data): Entry[] => {
    if (isMap(value) && (key.length === 0 || entriesOf(value).length > 0)) {
      return entriesOf(value).flatMap(([step, child]) => flatten([...key, step], child));
    }
    if (format === "toml") return value === null ? [] : [{ key, value, source }];
    const isSet = Array.isArray(value) && value.length > 0 && new Set(value.map(canonical)).size === value.length;
    return isSet ? value.map((item) => ({ key, item, source })) : [{ key, value, source }];
  };
  return { kind: "entries", path, type: "settings", format, entries: flatten([], native), targets: [target] };
}
