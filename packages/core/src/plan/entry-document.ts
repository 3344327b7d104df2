import { type Data, type DataPath, entriesOf, groupBy, isMap, valueAt } from "../data.ts";
import type { DataEditor } from "../formats/data-editor.ts";
import { failNesting, nestsTooDeeply } from "../limits.ts";
import { openText } from "../project/editable-text.ts";
import { toLf } from "../project/text.ts";
import type { Document } from "./document.ts";
import { Draft } from "./draft.ts";
import { entryId, labelOf, parseEntryId } from "./entry-ids.ts";
import { findItems } from "./find-items.ts";
import type { OwnedFile } from "./lock.ts";
import type { Content, Output } from "./outputs.ts";

export function openEntries(
  output: Output,
  owned: OwnedFile | undefined,
  bytes: Uint8Array | undefined,
  isOurs: (id: string, content: Content) => boolean,
  editor: DataEditor,
): Document {
  const { path, pieces } = output;
  const original = openText(bytes ?? Buffer.from(editor.empty));
  const data = editor.parse(original.text, path);
  if (nestsTooDeeply(data)) failNesting({ path });
  const ids = [...new Set([...pieces.keys(), ...(owned?.pieces.keys() ?? [])])].filter((id) => id.startsWith("/"));

  const places = new Map<string, DataPath>();
  const lists = groupBy(
    ids.filter((id) => parseEntryId(id).isItem),
    (id) => entryId(parseEntryId(id).key),
  );
  for (const id of ids) {
    const { key, isItem } = parseEntryId(id);
    if (!isItem && valueAt(data, key) !== undefined) places.set(id, key);
  }
  for (const [listId, itemIds] of lists) {
    const { key } = parseEntryId(listId);
    const list = valueAt(data, key);
    const sought = itemIds.map((id) => ({
      id,
      wanted: pieces.get(id)?.content as Data | undefined,
      last: owned?.pieces.get(id)?.item,
      isOurs: (item: Data) => isOurs(id, item),
    }));
    for (const [id, index] of findItems(Array.isArray(list) ? list : [], sought)) places.set(id, [...key, index]);
  }
  const found = new Map([...places].map(([id, place]) => [id, valueAt(data, place) as Data]));

  function rewrite(final: Map<string, Content>) {
    const draft = new Draft(path, editor, original.text, data);
    const keep = new Set(owned?.keep);
    const base = output.base ?? owned?.base ?? {};
    if (bytes && isEmpty(data)) keep.add("");
    const set = (at: DataPath, id: string) => {
      for (const parent of parentsOf(at).filter((key) => isEmpty(valueAt(data, key)))) keep.add(entryId(parent));
      draft.set(at, final.get(id) as Data, pieces.get(id)?.source);
    };

    for (const [key, value] of final.size > 0 ? entriesOf(base) : []) {
      if (valueAt(data, [key]) === undefined) draft.set([key], value);
    }
    const removed: DataPath[] = [];
    for (const [id, place] of places) if (!final.has(id) && !parseEntryId(id).isItem) removed.push(draft.remove(place));
    for (const id of final.keys()) if (!parseEntryId(id).isItem) set(parseEntryId(id).key, id);
    for (const [listId, itemIds] of lists) {
      // Bylaw's items fill the places that its items had, in order, so a person's stay where they are.
      const { key } = parseEntryId(listId);
      const slots = itemIds.flatMap((id) => (places.get(id)?.at(-1) as number | undefined) ?? []).sort((a, b) => a - b);
      const kept = itemIds.filter((id) => final.has(id));
      for (const [index, id] of kept.entries()) set([...key, slots[index] ?? draft.lengthOf(key)], id);
      for (const slot of slots.slice(kept.length).reverse()) removed.push(draft.remove([...key, slot]));
    }
    for (const parent of removed.flatMap(parentsOf)) {
      if (isEmpty(valueAt(draft.data, parent)) && !keep.has(entryId(parent))) draft.remove(parent);
    }

    const text = draft.finish();
    if (final.size > 0) {
      const holdsOurs = (container: string) => [...final.keys()].some((id) => id.startsWith(`${container}/`));
      const kept = [...keep].filter(holdsOurs);
      return {
        bytes: text === original.text ? bytes : original.encode(text),
        keep: kept.length > 0 ? kept : undefined,
      };
    }
    if (removed.length === 0) return { bytes };
    const bare = Object.keys(base).reduce((rest, key) => editor.remove(rest, [key]), text);
    return toLf(bare).trim() === editor.empty.trim() && !keep.has("") ? {} : { bytes: original.encode(text) };
  }

  return { found, rewrite, label: (id) => `${path} (${labelOf(id)})` };
}

const isEmpty = (value: Data | undefined) => (Array.isArray(value) || isMap(value)) && Object.keys(value).length === 0;

/** The containers above a value, the nearest first, without the file itself. */
const parentsOf = (at: DataPath) => at.slice(1).map((_, index) => at.slice(0, -1 - index).map(String));
