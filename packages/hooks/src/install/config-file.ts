import { BylawError, type DataEditor, type DataMap, loadEditor } from "@bylaw/core";
import { refuse } from "../refuse.ts";
import type { Site } from "./site.ts";
import { addEntry, type Path, removeEntry } from "./yaml-entries.ts";

type Value = Parameters<DataEditor["set"]>[2];

const isMap = (value: unknown): value is DataMap =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A runner's config, which Bylaw shares with the user. */
export class ConfigFile {
  readonly #site: Site;
  readonly #path: string;
  readonly #editor: DataEditor;
  readonly #isYaml: boolean;
  #text: string;
  #data: Value = {};

  static async open(site: Site, path: string): Promise<ConfigFile> {
    const format = path.endsWith(".toml") ? "toml" : /\.jsonc?$/.test(path) ? "json" : "yaml";
    return new ConfigFile(site, path, await loadEditor(format), format === "yaml");
  }

  private constructor(site: Site, path: string, editor: DataEditor, isYaml: boolean) {
    [this.#site, this.#path, this.#editor, this.#isYaml] = [site, path, editor, isYaml];
    this.#text = site.tree.readText(path) ?? editor.empty;
    try {
      this.#data = editor.parse(this.#text, path);
      if (!isMap(this.#data))
        refuse({ code: "invalid-shared-file", path, line: 1, message: "expected keys with values" });
    } catch (error) {
      if (!(error instanceof BylawError)) throw error;
      const hint = 'It was left alone. Mend it, or run "bylaw hooks install --force" to back it up and start afresh.';
      if (!site.force) throw new BylawError(error.notices.map((notice) => ({ ...notice, hint })));
      this.#startAfresh();
    }
  }

  get(path: Path): unknown {
    return path.reduce<unknown>((value, step) => Object(value)[step], this.#data);
  }

  add(path: Path, value: Value): void {
    this.#accept(
      this.#isYaml ? addEntry(this.#editor, this.#text, path, value) : this.#editor.set(this.#text, path, value),
    );
    if (JSON.stringify(this.get(path)) === JSON.stringify(value)) return;
    const message = `"${path.filter((step) => typeof step === "string").join(".")}" cannot be added here`;
    refuse({
      code: "invalid-shared-file",
      path: this.#path,
      message,
      hint: `Write "${path[0]}" out in full, with no alias.`,
    });
  }

  /** Sets a value within an entry of Bylaw's. */
  update(path: Path, value: Value): void {
    if (this.get(path) !== value) this.#accept(this.#editor.set(this.#text, path, value));
  }

  remove(path: Path): void {
    if (this.get(path) === undefined) return;
    this.#accept(this.#isYaml ? removeEntry(this.#editor, this.#text, path) : this.#editor.remove(this.#text, path));
    const above = path.slice(0, -1);
    if (!this.#isYaml && above.length > 0 && JSON.stringify(this.get(above)) === "{}") this.remove(above);
  }

  #accept(text: string): void {
    [this.#text, this.#data] = [text, this.#editor.parse(text, this.#path)];
    this.#site.tree.writeText(this.#path, text === "" ? undefined : text);
  }

  #startAfresh(): void {
    const { tree, repository, notices } = this.#site;
    this.#site.needsBackup = true;
    // Backups hold only the project's own files, and this one lies above it.
    if (repository.prefix) {
      let copy = `${this.#path}.bak`;
      while (tree.read(copy)) copy += ".bak";
      tree.writeText(copy, this.#text);
      notices.push({
        code: "replaced-config",
        level: "info",
        path: this.#path,
        message: `the earlier file is kept as ${copy}`,
      });
    }
    [this.#text, this.#data] = [this.#editor.empty, {}];
  }
}
