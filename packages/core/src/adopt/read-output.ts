import type { Project } from "../adapter.ts";
import { canonical, type Data, type DataMap, entriesOf, isMap } from "../data.ts";
import { loadEditor } from "../formats/data-editor.ts";
import { MARK_PREFIX } from "../formats/mark.ts";
import type { ImportedItem } from "../import/contract.ts";
import { parseEntryId } from "../plan/entry-ids.ts";
import type { Content } from "../plan/outputs.ts";
import { isWithin } from "../project/paths.ts";
import { cleanText } from "../project/text.ts";
import { decodeSource } from "../source/decode-source.ts";
import { parseHeader } from "../source/parse-header.ts";
import { splitHeader } from "../source/split-header.ts";
import type { Target } from "../target.ts";
import type { HandEdit } from "./find-edits.ts";

/** One version of an edited piece, taken apart. */
export interface Reading {
  /** The text that an agent reads, by the key that holds it. A Markdown body has the key "". */
  texts: Record<string, string>;
  /** The other keys, in the agent's own spelling. */
  fields: DataMap;
  /** The same in the source's keys, if the agent's adapter can read them back. */
  values?: DataMap;
  comments: string[];
}

const MARK_LINE = new RegExp(`^[ \\t]*<!-- ${MARK_PREFIX}.* -->[ \\t]*(\\n\\n?|$)`, "m");

export async function readOutput(edit: HandEdit, content: Content, target: Target | undefined): Promise<Reading> {
  const { path, format } = edit.output;
  const isText = typeof content === "string" || ArrayBuffer.isView(content);
  if (!isText) {
    if (format === "file" || format === "blocks") return { texts: {}, fields: {}, comments: [] };
    const editor = await loadEditor(format);
    const file = editor.set(editor.empty, parseEntryId(edit.id).key, content);
    return {
      texts: {},
      fields: isMap(content) ? content : { "": content },
      values: await readBack(target, path, file),
      comments: [],
    };
  }
  const text = typeof content === "string" ? content : decodeSource(content, path, []);
  if (format !== "file") return { texts: { "": text }, fields: {}, comments: [] };

  const values = await readBack(target, path, text);
  if (path.endsWith(".toml")) {
    const data = (await loadEditor("toml")).parse(text, path);
    const generated = (await loadEditor("toml")).parse(String(edit.piece.content), path) as DataMap;
    // Bylaw ends a text, and nothing else, with a line end.
    const holdsText = ([key]: [string, Data]) => String(generated[key]).endsWith("\n");
    const entries = entriesOf(isMap(data) ? data : {});
    const texts = Object.fromEntries(entries.filter(holdsText).map(([key, value]) => [key, String(value)]));
    const fields = Object.fromEntries(entries.filter((entry) => !holdsText(entry)));
    return { texts, fields, values, comments: commentsIn(text, canonical(data)) };
  }
  const { header, headerLine, body } = splitHeader(text, path, []);
  const fields = Object.fromEntries(
    entriesOf(parseHeader(header, path, headerLine).data).filter(([, it]) => it !== null),
  );
  const texts = {
    "": body
      .replace(MARK_LINE, "")
      .replace(/^\s*\n/, "")
      .trimEnd(),
  };
  // Core writes a skill's header, with the source's own keys.
  return {
    texts,
    fields,
    values: edit.output.folder ? fields : values,
    comments: commentsIn(header, canonical(fields)),
  };
}

/** What follows a `#` that is in none of the values. */
function commentsIn(text: string, values: string): string[] {
  const candidates = [...text.matchAll(/(?:^|\s)#+ ?(.+)/gm)].map(([, comment = ""]) => comment.trim());
  const isInValue = (comment: string) => values.includes(/[^\\"']*/.exec(comment)?.[0] ?? "");
  return candidates.filter((comment) => !comment.startsWith(MARK_PREFIX) && !isInValue(comment));
}

/** The header or the server that an adapter imports from a project with only this file. */
async function readBack(target: Target | undefined, path: string, text: string): Promise<DataMap | undefined> {
  if (!target?.adapter.import || path.endsWith("/SKILL.md")) return undefined;
  const { home } = target.paths;
  const usualPath = isWithin(home, path) ? target.adapter.paths.home + path.slice(home.length) : path;
  const { items } = await target.adapter.import(projectOf(usualPath, Buffer.from(text)));
  return items.map(valuesOf).find((values) => values !== undefined);
}

const valuesOf = (item: ImportedItem) =>
  item.kind === "server" ? item.server : "header" in item ? item.header : undefined;

function projectOf(only: string, bytes: Uint8Array): Project {
  const exists = (path: string) => isWithin(path, only);
  return {
    exists,
    realPath: (path) => path,
    read: (path) => (path === only ? { bytes, executable: false } : undefined),
    readHandWritten: (path) => (path === only ? cleanText(bytes) : undefined),
    listFiles: (folder) => (folder !== only && exists(folder) ? [only] : []),
    findAll: (name) => (exists(name) ? [name] : []),
    findNested: () => [],
  };
}
