import { compareText } from "../data.ts";
import { type Change, changeBetween } from "./changes.ts";

/** One change for each path, where the later changes were planned as if the earlier ones had been made. */
export function joinChanges(earlier: Change[], later: Change[]): Change[] {
  const joined = new Map(earlier.map((change) => [change.path, [change]]));
  for (const change of later) {
    const [first = change] = joined.get(change.path) ?? [];
    joined.set(change.path, changeBetween(change.path, first.before, change.after, change.targets));
  }
  return [...joined.values()].flat().sort((a, b) => compareText(a.path, b.path));
}

/** The same, for only the paths that the later changes touch. */
export function followOn(earlier: Change[], later: Change[]): Change[] {
  const touched = new Set(later.map(({ path }) => path));
  return joinChanges(
    earlier.filter(({ path }) => touched.has(path)),
    later,
  );
}
