import { canonical, type Data, groupBy, isMap } from "../data.ts";

export interface SoughtItem {
  id: string;
  wanted?: Data;
  /** What Bylaw last wrote, if it is a map. */
  last?: Data;
  isOurs(item: Data): boolean;
}

/** Where Bylaw's items are in a list that people also write in: as wanted, as last written, or else edited. */
export function findItems(list: Data[], sought: SoughtItem[]): Map<string, number> {
  const free = new Map(list.entries());
  const byText = groupBy(list.keys(), (index) => canonical(list[index]));
  const findEqual = (item?: Data) => byText.get(canonical(item))?.find((index) => free.has(index));
  const searches: ((item: SoughtItem) => number | undefined)[] = [
    ({ wanted }) => findEqual(wanted),
    ({ last }) => findEqual(last),
    ({ isOurs }) => [...free].find(([, item]) => isOurs(item))?.[0],
    ({ last }) => (isMap(last) ? mostAlike(last, free) : undefined),
  ];

  const places = new Map<string, number>();
  for (const search of searches) {
    for (const item of sought.filter(({ id }) => !places.has(id))) {
      const index = search(item);
      if (index !== undefined && free.delete(index)) places.set(item.id, index);
    }
  }
  return places;
}

const MIN_LIKENESS = 0.6;

/** The candidate that looks most like an edit of `original`, if any does. */
export function mostAlike<Key>(original: Data, candidates: Map<Key, Data>): Key | undefined {
  const scores = [...candidates].map(([key, candidate]) => ({ key, score: likeness(original, candidate) }));
  return scores.filter(({ score }) => score >= MIN_LIKENESS).sort((a, b) => b.score - a.score)[0]?.key;
}

/** How much of `original` survives in `other`, from 0 to 1. Long texts, such as a command, count most. */
function likeness(original: Data, other: Data): number {
  const candidates = leavesOf(other);
  let [kept, total] = [0, 0];
  for (const leaf of leavesOf(original)) {
    kept += leaf.length * candidates.reduce((best, candidate) => Math.max(best, sharedEnds(leaf, candidate)), 0);
    total += leaf.length * leaf.length;
  }
  return total === 0 ? 0 : kept / total;
}

function leavesOf(data: Data | undefined): string[] {
  return typeof data === "object" && data !== null ? Object.values(data).flatMap(leavesOf) : [String(data)];
}

function sharedEnds(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a.at(-1 - end) === b.at(-1 - end)) end++;
  return start + end;
}
