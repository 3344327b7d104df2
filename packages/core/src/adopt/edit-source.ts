import { type Data, type DataPath, groupBy } from "../data.ts";
import { jsonEditor } from "../formats/json-editor.ts";
import { yamlEditor } from "../formats/yaml-editor.ts";
import { type Change, changeBetween } from "../plan/changes.ts";
import { type Disk, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { asBuffer, cleanText, lineEndOf, toLf } from "../project/text.ts";
import { repairHeader } from "../source/parse-header.ts";
import { splitHeader } from "../source/split-header.ts";

/** A change to one file of the source. A key of a Markdown file is in its header, and no value removes it. */
export type SourceEdit = { path: string } & (
  | { body: string }
  | { key: DataPath; value: Data | undefined }
  | { bytes: Uint8Array; mode?: number }
);

export function planSourceEdits(disk: Disk, edits: SourceEdit[]): Change[] {
  return [...groupBy(edits, ({ path }) => disk.resolve(path))].flatMap(([path, group]) => {
    const before = disk.read(path);
    const file = before?.kind === "file" ? before : undefined;
    const [first] = group;
    if ("bytes" in first) {
      const bytes = file ? withLineEndsOf(file.bytes, first.bytes) : first.bytes;
      return changeBetween(path, before, { kind: "file", bytes, mode: file?.mode ?? first.mode ?? PLAIN_MODE });
    }
    if (!file) return [];
    // Several outputs may have the same edit, and a second removal from a list would take another item.
    const distinct = new Map(group.map((edit) => [JSON.stringify(edit), edit]));
    const bytes = saveLike(file.bytes, [...distinct.values()].reduce(applyEdit, cleanText(file.bytes)));
    return changeBetween(path, before, { ...file, bytes });
  });
}

function applyEdit(text: string, edit: SourceEdit): string {
  if ("body" in edit) return withBody(text, edit.path, edit.body);
  if (!("key" in edit)) return text;
  if (/\.md$/i.test(edit.path)) return withHeaderValue(text, edit.path, edit.key, edit.value);
  const editor = /\.jsonc?$/i.test(edit.path) ? jsonEditor : yamlEditor;
  return edit.value === undefined ? editor.remove(text, edit.key) : editor.set(text, edit.key, edit.value);
}

function withBody(text: string, path: string, body: string): string {
  const { headerLine, bodyLine } = splitHeader(text, path, []);
  const lines = text.split("\n");
  const top = lines.slice(0, bodyLine - 1).map((line) => `${line}\n`);
  const rest = lines.slice(bodyLine - 1).join("\n");
  const hasHeader = headerLine !== bodyLine || top.join("").includes("---");
  // Text above a displaced header is the start of the body, and stays where it is.
  const above = hasHeader
    ? lines
        .slice(0, headerLine - 2)
        .join("\n")
        .trim()
    : "";
  const below = above && body.startsWith(above) ? body.slice(above.length).replace(/^\s*\n/, "") : body;
  // An empty header keeps a divider from being read as the start of one.
  const guard = !hasHeader && /^---/.test(body) ? "---\n---\n\n" : "";
  return top.join("") + guard + below + (rest.trim() === "" ? "\n" : rest.slice(rest.trimEnd().length));
}

/** Only the one field goes through the editor, since others may be lines that YAML would refuse. */
function withHeaderValue(text: string, path: string, key: DataPath, value: Data | undefined): string {
  const { header, headerLine } = splitHeader(text, path, []);
  const lines = text.split("\n");
  const edit = (field: string) =>
    value === undefined ? yamlEditor.remove(field, key) : yamlEditor.set(field, key, value);
  if (!lines[headerLine - 2]?.startsWith("---")) return `---\n${edit("")}---\n\n${text}`;

  const fields = header === "" ? [] : header.split(/\n(?=[^\s-])/);
  const at = fields.findIndex((field) => field.replace(/^["']|["']?\s*:.*/gs, "") === key[0]);
  const field = fields[at];
  const edited = edit(field === undefined ? "" : `${repairHeader(field)}\n`).replace(/\n$/, "");
  fields.splice(at === -1 ? fields.length : at, 1, ...(edited ? [edited] : []));
  return lines.toSpliced(headerLine - 1, header === "" ? 0 : header.split("\n").length, ...fields).join("\n");
}

/** The text in the file's own encoding. A line that the file had keeps its bytes, and its line end. */
function saveLike(bytes: Uint8Array, text: string): Uint8Array {
  const { text: saved, encode } = openText(bytes);
  const lineEnd = lineEndOf(saved);
  const savedLines = saved.match(/[^\r\n]*(?:\r{0,3}\n|\r|$)/g) ?? [];
  const known = groupBy(cleanText(bytes).split("\n").entries(), ([, line]) => line);
  const lines = text.split("\n").map((line, at, all) => {
    const [index = -1] = known.get(line)?.shift() ?? [];
    const [, content = line, end] = /^([^\r\n]*)([\r\n]*)$/.exec(savedLines[index] ?? line) ?? [];
    return content + (at === all.length - 1 ? "" : end || lineEnd);
  });
  return encode(lines.join(""));
}

function withLineEndsOf(model: Uint8Array, bytes: Uint8Array): Uint8Array {
  const [before, after] = [model, bytes].map((file) => asBuffer(file).toString("latin1")) as [string, string];
  const isOtherwise = before.includes("\n") && lineEndOf(before) !== lineEndOf(after);
  if (!isOtherwise || model.includes(0) || bytes.includes(0)) return bytes;
  return Buffer.from(toLf(after).replaceAll("\n", lineEndOf(before)), "latin1");
}
