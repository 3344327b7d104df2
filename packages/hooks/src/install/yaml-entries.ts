import { type DataEditor, lineEndOf } from "@bylaw/core";
import { isCollection, isMap, isNode, isScalar, isSeq, parseDocument } from "yaml";
import { MARK } from "./scripts.ts";

// Core's editor keeps every other byte. This adds the marks, by which a key that Bylaw made is told from one that was
// there, and fills and empties a key that had no members.

export type Path = (string | number)[];
type Value = Parameters<DataEditor["set"]>[2];

const STAND_IN = "bylaw-stand-in";
const WAS_EMPTY = / # was (\[\]|\{\})/;

/** The value at a path, and the offset of its key or, in a list, of itself. */
function locate(text: string, path: Path): { node: unknown; start: number; isInFlow: boolean } | undefined {
  const document = parseDocument(text);
  const [parent, step] = [document.getIn(path.slice(0, -1), true), path.at(-1)];
  const pair = isMap(parent) ? parent.items.find(({ key }) => String(key) === step) : undefined;
  const label = pair?.key ?? (isSeq(parent) ? parent.items[step as number] : undefined);
  if (!isNode(label) || !isCollection(parent)) return undefined;
  return { node: pair ? pair.value : label, start: label.range?.[0] ?? 0, isInFlow: Boolean(parent.flow) };
}

function editLine(text: string, offset: number, edit: (line: string) => string): string {
  const start = text.lastIndexOf("\n", offset) + 1;
  const end = offset + text.slice(offset).search(/\r?\n|$/);
  return text.slice(0, start) + edit(text.slice(start, end)) + text.slice(end);
}

const lineOf = (text: string, offset: number) => /.*/.exec(text.slice(offset))?.[0] ?? "";
const sizeOf = (node: unknown) =>
  isCollection(node) ? node.items.length : isScalar(node) && node.source === "" ? 0 : undefined;
const standInFor = (path: Path, size: number): Path => [
  ...path.slice(0, -1),
  typeof path.at(-1) === "number" ? size : STAND_IN,
];

export function addEntry(editor: DataEditor, original: string, path: Path, value: Value): string {
  const depth = path.findIndex((_, index) => !locate(original, path.slice(0, index + 1)));
  const first = path.slice(0, depth + 1);
  const parent = depth > 0 ? locate(original, path.slice(0, depth)) : undefined;
  let text: string;
  if (parent && !parent.isInFlow && sizeOf(parent.node) === 0) {
    const isList = typeof first.at(-1) === "number";
    const opened = editLine(original, parent.start, (line) => {
      const member = `${" ".repeat(line.search(/\S/) + 2)}${isList ? `- ${STAND_IN}` : `${STAND_IN}: 0`}`;
      return line.replace(/ (\[\]|\{\})/, " # was $1") + lineEndOf(`${original}\n`) + member;
    });
    text = editor.remove(editor.set(opened, isList ? path.with(depth, 1) : path, value), standInFor(first, 0));
  } else text = editor.set(original, path, value);

  for (let length = depth + 1; length <= path.length; length++) {
    const made = locate(text, path.slice(0, length));
    if (made) text = editLine(text, made.start, (line) => (line.endsWith(MARK) ? line : `${line} ${MARK}`));
  }
  return text;
}

/** Also removes each key above it that Bylaw made and that holds nothing else. */
export function removeEntry(editor: DataEditor, original: string, path: Path): string {
  const entry = locate(original, path);
  if (!entry) return original;
  const above = path.slice(0, -1);
  const parent = locate(original, above);
  const isAlone = parent !== undefined && sizeOf(parent.node) === 1;
  const text = editLine(original, entry.start, (line) => line.replace(` ${MARK}`, ""));
  if (entry.isInFlow || !isAlone) {
    const rest = editor.remove(text, path);
    // In flow style one mark may serve a whole line, so there an emptied key goes whoever made it.
    return isAlone && parent.isInFlow ? removeEntry(editor, rest, above) : unmark(rest, above);
  }
  if (lineOf(text, parent.start).includes(MARK)) return removeEntry(editor, text, above);
  const kept = editor.remove(
    editor.set(text, standInFor(path, 1), typeof path.at(-1) === "number" ? STAND_IN : 0),
    path,
  );
  const emptied = kept.replace(new RegExp(`\\r?\\n *(- )?"?${STAND_IN}"?(: 0)?`), "");
  return editLine(emptied, parent.start, (line) => line.replace(WAS_EMPTY, " $1"));
}

/** A key that Bylaw made is the user's once it holds only their entries. */
function unmark(text: string, path: Path): string {
  const key = locate(text, path);
  if (!key || String(key.node).includes("bylaw")) return text;
  return unmark(
    editLine(text, key.start, (line) => line.replace(` ${MARK}`, "")),
    path.slice(0, -1),
  );
}
