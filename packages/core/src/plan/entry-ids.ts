/** An entry's id is a JSON pointer to its key. A list item's has one more step, `~-` and the item's label. */
export function entryId(key: readonly string[], item?: string): string {
  const escapeStep = (step: string) => step.replaceAll("~", "~0").replaceAll("/", "~1");
  return key.map((step) => `/${escapeStep(step)}`).join("") + (item === undefined ? "" : `/~-${escapeStep(item)}`);
}

export function parseEntryId(id: string): { key: string[]; isItem: boolean } {
  const steps = id.split("/").slice(1);
  const isItem = steps.at(-1)?.startsWith("~-") ?? false;
  const key = steps.slice(0, isItem ? -1 : undefined).map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  return { key, isItem };
}

/** An entry's name for a person, such as `mcpServers.db`. */
export function labelOf(id: string): string {
  const { key, isItem } = parseEntryId(id);
  return `${isItem ? "an item of " : ""}${key.join(".")}`;
}
