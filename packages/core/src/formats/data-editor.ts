import type { DataFormat } from "../adapter.ts";
import type { Data, DataPath } from "../data.ts";

/** Changes one value in a file's text and leaves every other byte, comments included. */
export interface DataEditor {
  /** The text of a file that holds nothing. */
  empty: string;
  /** Fails with the position of a syntax error. */
  parse(text: string, path: string): Data;
  /** Creates missing parents. An index at the end of a list appends. `source` is named where comments exist. */
  set(text: string, path: DataPath, value: Data, source?: string): string;
  remove(text: string, path: DataPath): string;
}

export async function loadEditor(format: DataFormat): Promise<DataEditor> {
  if (format === "json") return (await import("./json-editor.ts")).jsonEditor;
  if (format === "toml") return (await import("./toml-editor.ts")).tomlEditor;
  return (await import("./yaml-editor.ts")).yamlEditor;
}
