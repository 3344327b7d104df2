import { type Data, type DataMap, type DataPath, groupBy, isMap, valueAt, withValue } from "../data.ts";
import { printYaml } from "../formats/print-yaml.ts";
import { yamlEditor } from "../formats/yaml-editor.ts";
import { collectErrors } from "../notice.ts";
import { type Change, changeBetween } from "../plan/changes.ts";
import { Draft } from "../plan/draft.ts";
import { type Disk, EXECUTABLE_MODE, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { foldPath, parentOf } from "../project/paths.ts";

export const inSource = (name: string) => `${SOURCE_FOLDER}/${name}`;

/** What an import adds to the source. Names are from `.bylaw/`. */
export class SourceDraft {
  readonly #disk: Disk;
  readonly #files = new Map<string, { bytes: Uint8Array; mode: number }>();
  /** The folded path of every file and folder that is there or planned. */
  readonly #taken = new Set<string>();
  readonly #listed = new Set<string>();

  constructor(disk: Disk) {
    this.#disk = disk;
  }

  isFree(name: string): boolean {
    const folder = parentOf(name);
    if (!this.#listed.has(folder)) {
      const real = collectErrors([], () => this.#disk.resolve(inSource(folder).replace(/\/$/, "")));
      for (const entry of real ? this.#disk.list(real) : [])
        this.#take(folder ? `${folder}/${entry.name}` : entry.name);
      this.#listed.add(folder);
    }
    return !this.#taken.has(foldPath(name));
  }

  /** The first of these stems that is free, or else the last with a number. */
  freeStem(stems: string[], isFree: (stem: string) => boolean): string {
    let stem = stems.find(isFree);
    for (let number = 2; stem === undefined; number++) stem = [`${stems.at(-1)}-${number}`].find(isFree);
    return stem;
  }

  add(name: string, content: string | Uint8Array, executable = false): void {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    this.#files.set(name, { bytes, mode: executable ? EXECUTABLE_MODE : PLAIN_MODE });
    this.#take(name);
  }

  addMarkdown(name: string, header: DataMap, body: string): void {
    const lines = withTargetsInLine(printYaml(header));
    // Without a header of its own, a divider near the top of the text could be taken for one.
    const fences = lines || /^---/m.test(body.slice(0, 1000)) ? `---\n${lines && `${lines}\n`}---\n\n` : "";
    this.add(name, fences + (body && `${body}\n`));
  }

  text(name: string): string | undefined {
    const bytes = this.#bytesOf(name);
    return bytes && openText(bytes).text;
  }

  valueAt(name: string, key: DataPath): Data | undefined {
    return valueAt(this.#parse(name), key);
  }

  /** The file for new servers or hooks: the usual one, unless that is in a form that cannot be added to safely. */
  configFile(type: "mcp" | "hooks", key: string): string {
    const usual = `${type}.yaml`;
    if (this.isFree(usual) || isMap(collectErrors([], () => this.valueAt(usual, [key])))) return usual;
    return `${this.freeStem([`${type}/imported`], (stem) => this.isFree(`${stem}.yaml`))}.yaml`;
  }

  /** Sets values in a YAML file, and leaves its other bytes. */
  set(name: string, values: [key: DataPath, value: Data][]): void {
    if (values.length === 0) return;
    const { text, encode } = openText(this.#bytesOf(name) ?? new Uint8Array());
    if (text === "") {
      const data = values.reduce<Data | undefined>((all, [key, value]) => withValue(all, key, value), {});
      this.add(name, `${withTargetsInLine(printYaml(data as Data))}\n`);
      return;
    }
    const draft = new Draft(inSource(name), yamlEditor, text, this.#parse(name));
    for (const [key, value] of values) draft.set(key, JSON.parse(JSON.stringify(value)));
    this.add(name, encode(draft.finish()));
  }

  /** Adds to the end of lists in a YAML file. */
  append(name: string, items: [list: DataPath, item: Data][]): void {
    const data = this.#parse(name);
    const values = [...groupBy(items, ([list]) => JSON.stringify(list)).values()].flatMap(
      (group): [DataPath, Data][] => {
        const [key, added] = [group[0][0], group.map(([, item]) => item)];
        const list = valueAt(data, key);
        if (!Array.isArray(list)) return [[key, [...(list == null ? [] : [list]), ...added]]];
        return added.map((item, index) => [[...key, list.length + index], item]);
      },
    );
    this.set(name, values);
  }

  get changes(): Change[] {
    return [...this.#files].flatMap(([name, { bytes, mode }]) => {
      const path = this.#disk.resolve(inSource(name));
      const before = this.#disk.read(path);
      return changeBetween(path, before, { kind: "file", bytes, mode: before?.kind === "file" ? before.mode : mode });
    });
  }

  #parse(name: string): Data {
    return yamlEditor.parse(this.text(name) ?? "", inSource(name));
  }

  #bytesOf(name: string): Uint8Array | undefined {
    return this.#files.get(name)?.bytes ?? this.#disk.readBytes(inSource(name));
  }

  #take(name: string): void {
    for (let path = name; path; path = parentOf(path)) this.#taken.add(foldPath(path));
  }
}

/** As people write it: `targets: [claude, codex]`. */
function withTargetsInLine(yaml: string): string {
  const inLine = (_: string, key: string, items: string) =>
    `${key} [${items
      .split(/\n +- /)
      .slice(1)
      .join(", ")}]`;
  return yaml.replace(/^( *targets:)((?:\n +- [\w-]+)+)$/gm, inLine);
}
