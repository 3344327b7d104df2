import { canonical, type Data, isMap } from "../data.ts";

export interface SoughtItem {
  id: string;
  wanted?: Data;
  /** What Bylaw last wrote, if it is a map. */
  last?: Data;
  isOurs(item: Data): boolean;
}

/** Where Bylaw's items are in a list that people also write in: as wanted, as last written, or else edited. */
export function findItems(list: Data[], sought: SoughtItem[]): Map<string, number> {
  const texts = list.map(canonical);
  const places = new Map<string, number>();
  const taken = new Set<number>();
  const claim = (score: (item: SoughtItem) => (index: number) => number) => {
    for (const item of sought.filter(({ id }) => !places.has(id))) {
      const scoreAt = score(item);
      const scores = list.map((_, index) => (taken.has(index) ? 0 : scoreAt(index)));
      const best = scores.reduce((highest, value) => Math.max(highest, value), 0);
      if (best < MIN_LIKENESS) continue;
      places.set(item.id, scores.indexOf(best));
      taken.add(scores.indexOf(best));
    }
  };
  claim(({ wanted }) => {
    const text = canonical(wanted);
    return (index) => Number(texts[index] === text);
  });
  claim((item) => (index) => Number(item.isOurs(list[index] as Data)));
  // An item that only moved to another of Bylaw's places is no edit of this one.
  for (const [index, item] of list.entries())
    if (sought.some(({ isOurs }) => !taken.has(index) && isOurs(item))) taken.add(index);
  claim(
    ({ last }) =>
      (index) =>
        isMap(last) ? likeness(last, list[index] as Data) : 0,
  );
  return places;
}

const MIN_LIKENESS = 0.6;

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
