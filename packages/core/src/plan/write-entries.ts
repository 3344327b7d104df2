import { type Data, type DataPath, groupBy, isMap, valueAt } from "../data.ts";
import type { Draft } from "./draft.ts";
import { containerOf, isItemId, parseEntryId } from "./entry-ids.ts";
import type { OwnedFile } from "./lock.ts";

/** Makes the entries at `places` into the `final` ones. */
export function writeEntries(
  draft: Draft,
  places: Map<string, DataPath>,
  final: Map<string, Data>,
  sourceOf: (id: string) => string | undefined,
): void {
  for (const [id, place] of places) if (!isItemId(id) && !final.has(id)) draft.remove(place);
  for (const [id, value] of final) if (!isItemId(id)) draft.set(parseEntryId(id).key, value, sourceOf(id));

  const itemIds = new Set([...final.keys(), ...places.keys()].filter(isItemId));
  for (const [listId, ids] of groupBy(itemIds, containerOf)) {
    const slots = ids.flatMap((id) => places.get(id)?.slice(-1) ?? []) as number[];
    const items = ids.filter((id) => final.has(id)).map((id) => final.get(id) as Data);
    writeList(
      draft,
      parseEntryId(listId).key,
      slots.sort((a, b) => a - b),
      items,
      sourceOf(ids[0]),
    );
  }
}

/** Each edit reads the whole file, so a list longer than this is written in one if it holds nothing of a person's. */
const LONG_LIST = 32;

/** Bylaw's items fill the slots that its items had, in order, so a person's stay where they are. */
function writeList(draft: Draft, key: string[], slots: number[], items: Data[], source?: string): void {
  const isLongAndOurs = Math.max(slots.length, items.length) > LONG_LIST && slots.length === draft.lengthOf(key);
  if (isLongAndOurs || valueAt(draft.data, key) === undefined) {
    draft.set(key, items, source);
    return;
  }
  for (const [index, item] of items.entries()) draft.set([...key, slots[index] ?? draft.lengthOf(key)], item, source);
  for (const slot of slots.slice(items.length).reverse()) draft.remove([...key, slot]);
}

/** Removes the maps and lists that held only entries which are gone. */
export function removeEmptied(draft: Draft, ids: string[], final: Map<string, unknown>, keep: string[] = []): void {
  for (const container of ids.filter((id) => !final.has(id)).flatMap(containersOf)) {
    if (isEmptyAt(draft.data, container) && !keep.includes(container)) draft.remove(parseEntryId(container).key);
  }
}

/** The maps and lists around these entries that a person had left empty before Bylaw put anything in them. */
export function containersToKeep(data: Data, ids: string[], owned: OwnedFile | undefined): string[] {
  const used = new Set([...(owned?.pieces.keys() ?? [])].flatMap(containersOf));
  return [...new Set(ids.flatMap(containersOf))].filter((container) =>
    used.has(container) ? owned?.keep?.includes(container) : isEmptyAt(data, container),
  );
}

/** The nearest first, without the file itself. */
function containersOf(id: string): string[] {
  const container = id.startsWith("/") && containerOf(id);
  return container ? [container, ...containersOf(container)] : [];
}

function isEmptyAt(data: Data, id: string): boolean {
  const value = valueAt(data, parseEntryId(id).key);
  return (Array.isArray(value) || isMap(value)) && Object.keys(value).length === 0;
}
