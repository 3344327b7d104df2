import { canonical, type Data, type DataMap, type DataPath, entriesOf, groupBy, isMap, valueAt } from "../data.ts";
import type { DataEditor } from "../formats/data-editor.ts";
import { failNesting, nestsTooDeeply } from "../limits.ts";
import { openText } from "../project/editable-text.ts";
import type { Document } from "./document.ts";
import { Draft } from "./draft.ts";
import { containerOf, entryId, isItemId, parseEntryId } from "./entry-ids.ts";
import { findItems } from "./find-items.ts";
import type { OwnedFile } from "./lock.ts";
import type { Content, Output } from "./outputs.ts";
import { containersToKeep, removeEmptied, writeEntries } from "./write-entries.ts";

type IsOurs = (id: string, content: Content) => boolean;

export function openEntries(
  output: Output,
  owned: OwnedFile | undefined,
  bytes: Uint8Array | undefined,
  isOurs: IsOurs,
  editor: DataEditor,
): Document {
  const { path } = output;
  const original = openText(bytes ?? Buffer.from(editor.empty));
  const data = editor.parse(original.text, path);
  if (nestsTooDeeply(data)) failNesting({ path });
  const places = findEntries(data, output, owned, isOurs);
  const base = output.base ?? owned?.base ?? {};
  const holdsNothing = (text: string, left: Data) => /^[\s{}]*$/.test(withoutBase(text, left, base, editor));
  const keepsFile = owned ? owned.keep?.includes("") : bytes && holdsNothing(original.text, data);

  function rewrite(final: Map<string, Content>) {
    const draft = new Draft(path, editor, original.text, data);
    if (final.size > 0) addBase(draft, base);
    writeEntries(draft, places, final as Map<string, Data>, (id) => output.pieces.get(id)?.source);
    const needed = [...(owned?.keep ?? []), ...(final.size > 0 ? idsIn(base) : [])];
    removeEmptied(draft, [...places.keys(), ...(owned?.pieces.keys() ?? [])], final, needed);
    const text = draft.finish();

    if (final.size === 0 && !keepsFile && holdsNothing(text, draft.data)) return {};
    const keep = [...(keepsFile ? [""] : []), ...containersToKeep(data, [...final.keys()], owned)];
    return { bytes: text === original.text ? bytes : original.encode(text), keep: keep.length > 0 ? keep : undefined };
  }

  return {
    found: new Map([...places].map(([id, place]) => [id, valueAt(data, place) as Data])),
    label: (id) => `${path} (${describePlace(places.get(id) ?? [])})`,
    rewrite,
  };
}

/** Where each wanted or owned entry is. The items of a list come in the file's order. */
function findEntries(data: Data, { pieces }: Output, owned: OwnedFile | undefined, isOurs: IsOurs) {
  const ids = [...new Set([...pieces.keys(), ...(owned?.pieces.keys() ?? [])])].filter((id) => id.startsWith("/"));
  const places = new Map<string, DataPath>();
  for (const id of ids.filter((id) => !isItemId(id))) {
    const { key } = parseEntryId(id);
    if (valueAt(data, key) !== undefined) places.set(id, key);
  }
  for (const [listId, itemIds] of groupBy(ids.filter(isItemId), containerOf)) {
    const { key } = parseEntryId(listId);
    const list = valueAt(data, key);
    const sought = itemIds.map((id) => ({
      id,
      wanted: pieces.get(id)?.content as Data | undefined,
      last: owned?.pieces.get(id)?.item,
      isOurs: (item: Data) => isOurs(id, item),
    }));
    const indexes = [...findItems(Array.isArray(list) ? list : [], sought)].sort(([, a], [, b]) => a - b);
    for (const [id, index] of indexes) places.set(id, [...key, index]);
  }
  return places;
}

function addBase(draft: Draft, base: DataMap): void {
  for (const [key, value] of entriesOf(base)) if (valueAt(draft.data, [key]) === undefined) draft.set([key], value);
}

function idsIn(map: DataMap, above: string[] = []): string[] {
  return entriesOf(map).flatMap(([key, value]) => [
    entryId([...above, key]),
    ...(isMap(value) ? idsIn(value, [...above, key]) : []),
  ]);
}

/** A base key that a person has changed, or added to, is theirs. */
function withoutBase(text: string, data: Data, base: DataMap, editor: DataEditor): string {
  const intact = entriesOf(base).filter(([key, value]) => isPartOf(valueAt(data, [key]), value));
  return intact.reduce((rest, [key]) => editor.remove(rest, [key]), text);
}

function isPartOf(part: Data | undefined, whole: Data | undefined): boolean {
  if (!isMap(part) || !isMap(whole)) return canonical(part) === canonical(whole);
  return entriesOf(part).every(([key, value]) => isPartOf(value, valueAt(whole, [key])));
}

/** Such as `mcpServers.db`, or `item 2 of hooks.Stop`. */
function describePlace(place: DataPath): string {
  const last = place.at(-1);
  return typeof last === "number" ? `item ${last + 1} of ${place.slice(0, -1).join(".")}` : place.join(".");
}
