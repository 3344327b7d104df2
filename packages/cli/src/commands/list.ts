import { type Kind, type ListedItem, listItems } from "@bylaw/core";
import { CATALOG, readCatalog } from "../catalog.ts";
import { findKind } from "../kinds.ts";
import { loadSource } from "../open-source.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { formatRows } from "../print/items.ts";
import { printable } from "../print/style.ts";

interface ListOptions extends CommonOptions {
  available?: boolean;
}

export async function list(options: ListOptions, ...words: string[]): Promise<Outcome> {
  const ifNone = words.length > 0 ? `Nothing matches "${printable(words.join(" "))}".` : "The source is empty.";
  if (options.available) return listAvailable(options, words, ifNone);
  const items = matching(listItems(await loadSource(options)), words);
  const text = formatRows(items.map((item) => ({ ...item, note: originOf(item) })));
  return { data: { type: "list", items }, text: text || `${ifNone} "bylaw list --available" shows the catalog.` };
}

async function listAvailable(options: ListOptions, words: string[], ifNone: string): Promise<Outcome> {
  // The catalog is also for someone who has no project yet.
  const own = await loadSource({ ...options, json: true }).then(listItems, () => []);
  const items = matching(readCatalog().templates, words).map(({ kind, name, description, version }) => {
    const installed = own.some((it) => it.kind === kind && it.copy?.from === CATALOG && it.copy.template === name);
    return { kind, name, description, version, installed };
  });
  const table = formatRows(items.map((item) => ({ ...item, note: item.installed ? "installed" : "" })));
  const text = table ? `${table}\n\nTo install one: bylaw add KIND --template NAME` : ifNone;
  return { data: { type: "available", items }, text };
}

/** A word is a kind, or a part of the name or description. */
function matching<T extends { kind: Kind; name: string; description?: string }>(items: T[], words: string[]): T[] {
  const fits = ({ kind, name, description = "" }: T, word: string) =>
    findKind(word) ? findKind(word) === kind : `${name} ${description}`.toLowerCase().includes(word.toLowerCase());
  return items.filter((item) => words.every((word) => fits(item, word)));
}

function originOf({ layer, copy, version, targets }: ListedItem): string {
  const origin = copy ? [copy.from, version && `v${version}`].filter(Boolean).join(" ") : layer;
  const notes = [origin === ".bylaw" ? "project" : origin, copy?.edited && "edited", targets.length === 0 && "unused"];
  return notes.filter(Boolean).join(", ");
}
