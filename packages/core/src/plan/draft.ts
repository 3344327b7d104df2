import { canonical, type Data, type DataPath, isMap, valueAt, withValue } from "../data.ts";
import type { DataEditor } from "../formats/data-editor.ts";
import { collectErrors, fail } from "../notice.ts";

/** A shared file under edit. Each edit is made to the text and to the data, and in the end the two must agree. */
export class Draft {
  data: Data;
  readonly #path: string;
  readonly #editor: DataEditor;
  #text: string;
  #isEdited = false;

  constructor(path: string, editor: DataEditor, text: string, data: Data) {
    this.#path = path;
    this.#editor = editor;
    this.#text = text;
    this.data = data;
  }

  lengthOf(at: DataPath): number {
    const list = valueAt(this.data, at);
    return Array.isArray(list) ? list.length : 0;
  }

  set(at: DataPath, value: Data, source?: string): void {
    if (canonical(valueAt(this.data, at)) === canonical(value)) return;
    for (const [depth, step] of at.entries()) {
      const container = valueAt(this.data, at.slice(0, depth));
      if (container === undefined || (typeof step === "number" ? Array.isArray(container) : isMap(container))) continue;
      const name = depth === 0 ? "the file" : `"${at.slice(0, depth).join(".")}"`;
      this.#refuse(`${name} must be a ${typeof step === "number" ? "list" : "map"} for Bylaw to add to it`);
    }
    this.#edit(this.#editor.set(this.#text, at, value, source), at, value);
  }

  remove(at: DataPath): void {
    this.#edit(this.#editor.remove(this.#text, at), at, undefined);
  }

  finish(): string {
    if (!this.#isEdited) return this.#text;
    const reread = collectErrors([], () => this.#editor.parse(this.#text, this.#path));
    if (reread !== undefined && canonical(withoutEmptyMaps(reread)) === canonical(withoutEmptyMaps(this.data)))
      return this.#text;
    this.#refuse("Bylaw cannot change its entries here without disturbing yours");
  }

  #edit(text: string, at: DataPath, value: Data | undefined): void {
    this.#text = text;
    this.data = withValue(this.data, at, value) as Data;
    this.#isEdited = true;
  }

  #refuse(message: string): never {
    const hint = "Write that part in the form that the agent's documentation shows, then run the command again.";
    fail({ code: "invalid-shared-file", path: this.#path, message, hint });
  }
}

/** In TOML a table that has no header vanishes with its last key. */
function withoutEmptyMaps(data: Data | undefined): Data | undefined {
  if (!isMap(data)) return data;
  const entries = Object.entries(data).map(([key, child]) => [key, withoutEmptyMaps(child)] as const);
  return entries.some(([, child]) => child !== undefined) ? Object.fromEntries(entries) : undefined;
}
