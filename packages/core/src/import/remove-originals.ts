import { canonical, type Data, type DataPath, entriesOf, groupBy, isMap, valueAt } from "../data.ts";
import { jsonEditor } from "../formats/json-editor.ts";
import { tomlEditor } from "../formats/toml-editor.ts";
import { yamlEditor } from "../formats/yaml-editor.ts";
import { collectErrors } from "../notice.ts";
import { type Change, changeBetween } from "../plan/changes.ts";
import { Draft } from "../plan/draft.ts";
import type { Disk } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { isPlainPath } from "../project/paths.ts";
import { lineEndOf, toLf } from "../project/text.ts";
import type { RenderedFile } from "../render/rendered.ts";
import type { Removal } from "./ledger.ts";

/**
 * The changes that take originals out of the project. Of a link, only the link goes. An entry that `outputs` has
 * word for word stays in its place, for Bylaw to take over.
 */
export function removeOriginals(disk: Disk, removals: Removal[], outputs: RenderedFile[] = []): Change[] {
  const wanted = groupBy(
    outputs.filter(({ kind }) => kind === "entries"),
    ({ path }) => path,
  );
  const located = removals.flatMap((removal) => {
    const real = isPlainPath(removal.path) ? collectErrors([], () => disk.resolve(removal.path)) : undefined;
    return real === undefined ? [] : { ...removal, real };
  });
  const changes = new Map<string, Change[]>();
  for (const [real, parts] of groupBy(located, ({ real }) => real)) {
    const before = disk.read(real);
    if (before?.kind !== "file") continue;
    const paths = [...new Set(parts.map(({ path }) => path))];
    const bytes = remainderOf(real, before.bytes, parts, paths.length === 1 ? (wanted.get(real) ?? []) : []);
    const going = paths
      .map((path) => outermostLink(disk, path) ?? real)
      .filter((path) => !bytes || (path !== real && !parts[0].key));
    for (const path of going) changes.set(path, changeBetween(path, disk.read(path), undefined));
    const isReached = parts[0].key || paths.some((path) => !outermostLink(disk, path));
    if (bytes && isReached) changes.set(real, changeBetween(real, before, { ...before, bytes }));
  }
  return [...changes.values()].flat();
}

/** A linked folder at the top, such as an agent's whole folder, holds more than is imported, so it is followed. */
function outermostLink(disk: Disk, path: string): string | undefined {
  const steps = path.split("/");
  const candidates = steps.map((_, depth) => steps.slice(0, depth + 1).join("/")).slice(steps.length > 1 ? 1 : 0);
  const link = candidates.find((candidate) => disk.resolve(candidate) !== disk.resolveParent(candidate));
  return link && disk.resolveParent(link);
}

/** Undefined if nothing is left that is worth a file. */
function remainderOf(
  path: string,
  bytes: Uint8Array,
  parts: Removal[],
  outputs: RenderedFile[],
): Uint8Array | undefined {
  const whole = parts.filter(({ key, text }) => !key && text === undefined);
  const remainder = whole.find((part) => part.remainder !== undefined)?.remainder;
  if (whole.length > 0 && remainder === undefined) return undefined;

  const { text: written, encode } = openText(bytes);
  const keys = parts.flatMap(({ key }) => (key ? [key] : []));
  if (keys.length > 0) {
    const text = removeEntries(path, written, keys, outputs);
    return text === undefined ? undefined : encode(text);
  }
  const text = remainder ?? parts.reduce((rest, { text = "" }) => removeLines(rest, text), toLf(written));
  return text.trim() ? encode(text.replaceAll("\n", lineEndOf(written))) : undefined;
}

function removeLines(text: string, lines: string): string {
  const stretch = lines.replace(/\n$/, "");
  return text.replace(text.includes(`${stretch}\n`) ? `${stretch}\n` : stretch, "");
}

function removeEntries(path: string, text: string, keys: DataPath[], outputs: RenderedFile[]): string | undefined {
  const editor = path.endsWith(".toml") ? tomlEditor : /\.ya?ml$/.test(path) ? yamlEditor : jsonEditor;
  const data = editor.parse(text, path);
  const entries = outputs.flatMap((file) => (file.kind === "entries" ? file.entries : []));
  const wanted = new Set(entries.map((entry) => canonical([entry.key, "item" in entry ? entry.item : entry.value])));
  const isWanted = (key: DataPath) => {
    const index = key.findIndex((step) => typeof step === "number");
    return wanted.has(
      canonical([
        key.slice(0, index < 0 ? undefined : index),
        valueAt(data, key.slice(0, index + 1 || undefined)) ?? null,
      ]),
    );
  };

  const draft = new Draft(path, editor, text, data);
  const going = [...new Map(keys.map((key) => [canonical([...key]), key])).values()].filter((key) => !isWanted(key));
  for (const key of going.sort(lastFirst)) removeWithEmptied(draft, key);
  const rest = draft.finish();
  const hasComment = /\/[/*]|#/.test(rest.replace(/"(?:[^"\\]|\\.)*"/g, ""));
  return going.length > 0 && !hasComment && saysNothing(draft.data) ? undefined : rest;
}

/** So that no removal moves an item that is still to go. */
function lastFirst(a: DataPath, b: DataPath): number {
  const at = a.findIndex((step, depth) => step !== b[depth]);
  const [first, second] = [a[at], b[at]];
  if (typeof first === "number" && typeof second === "number") return second - first;
  return String(first) < String(second) ? 1 : -1;
}

function removeWithEmptied(draft: Draft, key: DataPath): void {
  if (valueAt(draft.data, key) === undefined) return;
  draft.remove(key);
  const parent = key.slice(0, -1);
  if (parent.length === 0 || Object.keys(valueAt(draft.data, parent) ?? {}).length > 0) return;
  // An item of a list that has lost its own list, as a matcher its hooks, means nothing any more.
  removeWithEmptied(draft, typeof parent.at(-2) === "number" ? parent.slice(0, -1) : parent);
}

function saysNothing(data: Data): boolean {
  if (Array.isArray(data)) return data.length === 0;
  return isMap(data) && entriesOf(data).every(([key, value]) => key === "version" || saysNothing(value));
}
