import type { Project } from "../adapter.ts";
import type { SkillFile } from "../config.ts";
import { type Data, type DataMap, entriesOf, isMap, valueAt } from "../data.ts";
import { jsonEditor } from "../formats/json-editor.ts";
import { tomlEditor } from "../formats/toml-editor.ts";
import { checkSize, failNesting, LIMITS, nestsTooDeeply } from "../limits.ts";
import { collectErrors, fail, type Notice } from "../notice.ts";
import { parentOf } from "../project/paths.ts";
import { decodeSource } from "../source/decode-source.ts";
import { parseYaml } from "../source/parse-yaml.ts";
import type { Imported, ImportedItem, LeftAlone, Located, Origin } from "./contract.ts";
import { type Markdown, parseMarkdown } from "./parse-markdown.ts";

export interface SkillFolder extends Markdown {
  name: string;
  /** Of its SKILL.md. */
  path: string;
  files: SkillFile[];
}

/** Gathers what an importer finds. A file that cannot be read is left alone, with a warning at the line. */
export class Findings implements Imported {
  readonly project: Project;
  readonly items: ImportedItem[] = [];
  readonly left: LeftAlone[] = [];
  readonly notices: Notice[] = [];
  readonly #data = new Map<string, DataMap | undefined>();

  constructor(project: Project) {
    this.project = project;
  }

  add(item: ImportedItem): void {
    this.items.push(item);
  }

  leave(from: Origin | string, reason: string): void {
    this.left.push({ ...(typeof from === "string" ? { path: from } : from), reason });
  }

  /** Accounts for the files in a folder that nothing has been said about. */
  leaveRest(folder: string, reason = "Bylaw has no counterpart for it"): void {
    const mentioned = new Set([...this.items.flatMap(originsOf), ...this.left].map(({ path }) => path));
    for (const path of this.project.listFiles(folder)) if (!mentioned.has(path)) this.leave(path, reason);
  }

  /** Accounts for the keys of a settings file other than these. */
  leaveOtherKeys(path: string, known: string[]): void {
    const others = Object.keys(this.data(path) ?? {}).filter((key) => ![...known, "$schema"].includes(key));
    for (const key of others) this.leave({ path, key: [key] }, "Bylaw shares the file, and keeps your settings in it");
  }

  warn(code: string, path: string, message: string, hint: string): void {
    this.notices.push({ code, level: "warning", path, message, hint });
  }

  /** The same text however the file was saved. Undefined if there is no such file. */
  text(path: string): string | undefined {
    return this.#read(path, (text) => text);
  }

  markdown(path: string): Markdown | undefined {
    return this.#read(path, (text) => parseMarkdown(text, path, this.notices));
  }

  /** TOML or YAML by the extension, and otherwise JSON, which may have comments. */
  data(path: string): DataMap | undefined {
    if (!this.#data.has(path))
      this.#data.set(
        path,
        this.#read(path, (text) => parseData(text, path)),
      );
    return this.#data.get(path);
  }

  /** The files below a folder that end in a suffix, with the names that they have without it. */
  named(folder: string, suffix: RegExp): { path: string; name: string }[] {
    const paths = this.project.listFiles(folder).filter((path) => suffix.test(path));
    return paths.map((path) => ({ path, name: path.slice(folder.length + 1).replace(suffix, "") }));
  }

  /** The members of the map or the list at a key. */
  entries(path: string, ...key: (string | number)[]): (Located & { name: string })[] {
    const parent = valueAt(this.data(path), key);
    const members = Array.isArray(parent) ? [...parent.entries()] : entriesOf(isMap(parent) ? parent : {});
    return members.map(([step, value]) => ({ from: { path, key: [...key, step] }, name: String(step), value }));
  }

  /** The Agent Skills in a folder, however they are grouped. Any other file there is left alone. */
  skills(parent: string): SkillFolder[] {
    const paths = this.project.listFiles(parent);
    const all = new Set(paths);
    const folders = new Map<string, string[]>();
    for (const path of paths) {
      const folder = foldersBetween(parent, path).find((candidate) => all.has(`${candidate}/SKILL.md`));
      if (folder)
        folders
          .set(folder, folders.get(folder) ?? [])
          .get(folder)
          ?.push(path);
      else if (this.text(path) !== undefined) this.leave(path, "a skill is a folder with a SKILL.md");
    }
    return [...folders].flatMap(([folder, members]) => this.#skill(folder, members) ?? []);
  }

  #skill(folder: string, members: string[]): SkillFolder | undefined {
    const path = `${folder}/SKILL.md`;
    const others = members.filter((member) => member !== path);
    const markdown = this.markdown(path);
    const files = others.flatMap((member) => {
      const file = this.project.read(member);
      const fits = file && file.bytes.length <= LIMITS.skillFileBytes;
      return fits ? { ...file, path: member.slice(folder.length + 1) } : [];
    });
    if (markdown && files.length === others.length) {
      return { ...markdown, name: folder.slice(folder.lastIndexOf("/") + 1), path, files };
    }
    for (const member of markdown ? members : others) this.leave(member, "a file of this skill cannot be read");
    return undefined;
  }

  #read<T>(path: string, parse: (text: string) => T): T | undefined {
    const bytes = this.project.read(path)?.bytes;
    if (!bytes) {
      const isLost = this.project.realPath(path) !== path && this.project.exists(path);
      if (isLost) this.leave(path, "this link leads to no file in the project");
      return undefined;
    }
    const errors: Notice[] = [];
    const result = collectErrors(errors, () => {
      checkSize(path, bytes.length, LIMITS.textFileBytes);
      return parse(decodeSource(bytes, path, this.notices));
    });
    for (const error of errors) this.notices.push({ ...error, level: "warning" });
    if (errors[0]) this.leave(path, `it cannot be read (${errors[0].message})`);
    return result;
  }
}

/** Every place that an item was read from, its own first. */
export function originsOf(item: ImportedItem): Origin[] {
  const files = item.kind === "skill" ? (item.files ?? []) : [];
  const companions = files.map(({ path }) => ({ path: `${parentOf(item.from.path)}/${path}` }));
  return [item.from, ...companions, ...(item.also ?? [])];
}

function parseData(text: string, path: string): DataMap {
  if (/\.ya?ml$/.test(path)) return parseYaml(text, path).data;
  const data: Data = (path.endsWith(".toml") ? tomlEditor : jsonEditor).parse(text, path);
  if (nestsTooDeeply(data)) failNesting({ path });
  if (isMap(data)) return data;
  fail({ code: "invalid-shared-file", path, line: 1, message: "expected keys with values", hint: "Mend it." });
}

/** The folders that hold a path and lie below `parent`, the outermost first. */
function foldersBetween(parent: string, path: string): string[] {
  const steps = path.slice(parent.length + 1).split("/");
  return steps.slice(1).map((_, depth) => [parent, ...steps.slice(0, depth + 1)].join("/"));
}
