/** An entry's id is a JSON pointer to its key. A list item's has one more step, `~-` and the item, or a map's hash. */
export function entryId(key: readonly string[], item?: string): string {
  const escapeStep = (step: string) => step.replaceAll("~", "~0").replaceAll("/", "~1");
  return key.map((step) => `/${escapeStep(step)}`).join("") + (item === undefined ? "" : `/~-${escapeStep(item)}`);
}

export function parseEntryId(id: string): { key: string[]; isItem: boolean } {
  const steps = id.split("/").slice(1);
  const isItem = isItemId(id);
  const key = steps.slice(0, isItem ? -1 : undefined).map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  return { key, isItem };
}

/** The id of the map or list that an entry is in. */
export const containerOf = (id: string) => id.slice(0, id.lastIndexOf("/"));

export const isItemId = (id: string) => id.startsWith("/") && id.startsWith("/~-", id.lastIndexOf("/"));

/** Does one entry lie within the other? The id "" is the file itself. */
export const liesWithin = (outer: string, id: string) => id.startsWith(`${outer}/`);
