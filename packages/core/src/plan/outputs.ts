import type { DataFormat, Entry, OutputType, Part } from "../adapter.ts";
import { canonical, type Data, type DataMap, groupBy, isMap, valueAt, withValue } from "../data.ts";
import { fail, type Notice } from "../notice.ts";
import { asBuffer } from "../project/text.ts";
import type { RenderedFile } from "../render/rendered.ts";
import { entryId } from "./entry-ids.ts";
import { fingerprint } from "./fingerprint.ts";

export type OutputFormat = "file" | "blocks" | DataFormat;

/** A whole file's content, a block's text, or an entry's value. */
export type Content = Data | Uint8Array;

/** The unit of ownership: a whole file, or one entry of a shared file. */
export interface Piece {
  type: OutputType;
  targets: string[];
  content: Content;
  isItem?: boolean;
  source?: string;
  parts?: Part[];
}

/** All that the targets want at one path. */
export interface Output {
  path: string;
  format: OutputFormat;
  /** By id. A whole file is one piece, with the id "". */
  pieces: Map<string, Piece>;
  executable?: boolean;
  base?: DataMap;
  folder?: string;
}

/** Joins what several targets want in one file. `locate` says where a path really leads. */
export function gatherOutputs(
  files: RenderedFile[],
  notices: Notice[],
  locate: (file: RenderedFile) => string = ({ path }) => path,
): Output[] {
  const wanted = files.filter((file) => file.kind !== "entries" || file.entries.length > 0);
  return [...groupBy(wanted, locate)].map(([path, group]) => {
    const [first] = group;
    const output: Output = { path, format: formatOf(first), pieces: new Map(), folder: first.folder };
    for (const file of group) {
      if (formatOf(file) !== output.format) failClash(path, first, file);
      const owner = { type: file.type, targets: file.targets };
      if (file.kind === "entries") {
        if (file.base) output.base = { ...output.base, ...file.base };
        for (const entry of file.entries) addEntry(output, entry, owner, notices);
        continue;
      }
      const piece: Piece =
        file.kind === "file"
          ? { ...owner, content: file.content, parts: file.parts }
          : { ...owner, content: file.content.replace(/^\n+/, "").trimEnd() };
      if (!addPiece(output, file.kind === "file" ? "" : file.source, piece)) failClash(path, first, file);
      if (file.kind === "file") output.executable = file.executable;
    }
    return output;
  });
}

const formatOf = (file: RenderedFile): OutputFormat =>
  file.kind === "entries" ? file.format : file.kind === "block" ? "blocks" : "file";

/** False if another piece with other content has the id. */
function addPiece({ pieces }: Output, id: string, piece: Piece): boolean {
  const earlier = pieces.get(id);
  if (earlier && !sameContent(earlier.content, piece.content)) return false;
  pieces.set(id, earlier ? { ...earlier, targets: [...new Set([...earlier.targets, ...piece.targets])] } : piece);
  return true;
}

function addEntry(output: Output, entry: Entry, owner: Pick<Piece, "type" | "targets">, notices: Notice[]): void {
  const { key, source } = entry;
  const isItem = "item" in entry;
  // The round trip drops keys that are undefined.
  const content: Data = JSON.parse(JSON.stringify(isItem ? entry.item : entry.value));
  const piece = { ...owner, content, source, isItem, parts: isItem ? undefined : entry.parts };

  // A native setting may lie within an entry of the adapter's, such as one more key for a server.
  for (let depth = 1; depth < key.length + Number(isItem); depth++) {
    const outer = output.pieces.get(entryId(key.slice(0, depth)));
    if (!outer) continue;
    const at = key.slice(depth);
    const list = valueAt(outer.content as Data, at);
    const inner = isItem ? [...(Array.isArray(list) ? list : []), content] : content;
    outer.content = withValue(outer.content as Data, at, inner) as Data;
    return;
  }

  const itemName = () => (isMap(content) ? fingerprint(content) : canonical(content));
  const id = entryId(key, isItem ? itemName() : undefined);
  if (addPiece(output, id, piece)) return;
  const earlier = output.pieces.get(id) as Piece;
  // Each of two clients that share an entry may have keys of its own in it.
  if (isMap(earlier.content) && isMap(content)) {
    const joined = { ...earlier.content, ...content };
    if (sameContent(joined, { ...content, ...earlier.content })) {
      earlier.content = joined;
      addPiece(output, id, { ...piece, content: joined });
      return;
    }
  }
  if (typeof earlier.content === "string" && typeof content === "string" && earlier.content.includes(content)) return;
  notices.push({
    code: "entry-clash",
    level: "warning",
    path: source ?? output.path,
    target: owner.targets[0],
    message: `${output.path} can hold only one ${key.join(".")}, and has that of ${earlier.targets.join(", ")}`,
    hint: "Make them the same, or give each its own name and its own targets.",
  });
}

export function sameContent(a: Content, b: Content): boolean {
  if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) return asBuffer(a).equals(b);
  if (ArrayBuffer.isView(a) || ArrayBuffer.isView(b)) return false;
  return a === b || (typeof a === "object" && canonical(a) === canonical(b));
}

function failClash(path: string, first: RenderedFile, second: RenderedFile): never {
  const describe = (file: RenderedFile) => `${file.path} for ${file.targets.join(", ")}`;
  fail({
    code: "output-clash",
    path,
    message: `${describe(first)} and ${describe(second)} are one file, but need different contents`,
    hint: "Remove the link between them, or give each agent its own folder in outputDirs.",
  });
}
