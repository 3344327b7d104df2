import { posix } from "node:path";
import { groupBy } from "../../data.ts";
import { findBlocks, writeBlocks } from "../../formats/blocks.ts";
import { cleanText } from "../../project/text.ts";
import { pathFor } from "../../target.ts";
import type { ImportedInstructions } from "../contract.ts";
import { nameWithin, scopeWithin } from "../forms/scopes.ts";
import { keys, scopeOf } from "../holdings.ts";
import type { Find } from "../ledger.ts";
import { isFreeName, portable, write } from "./artifacts.ts";
import { readMentions } from "./mentions.ts";
import { agentsOf, type Merging, targetsKey } from "./merging.ts";
import { joinPassages, type Passage, splitPassages, wordsOf } from "./passages.ts";

type InstructionsFind = Find<ImportedInstructions>;

interface Document {
  path: string;
  finds: InstructionsFind[];
  readers: Set<string>;
  passages: Passage[];
  brings: string[];
  imports: string[];
  /** The source files that hold its text. */
  into: Set<string>;
}

/** Two texts that share less than this part of the shorter one agree by chance, and are kept whole. */
const RELATED = 0.1;
/** The same, for a text and a rule that it may have been put together from. */
const INCLUDED = 0.3;
const ALWAYS = scopeOf({ activation: "always", globs: [] });

/** Makes rules of the plain instructions in each folder: one for the text that all agents have, and one for each other set of readers. */
export function mergeInstructions(merging: Merging, finds: InstructionsFind[], isImported: (path: string) => boolean) {
  for (const [folder, inFolder] of groupBy(finds, ({ item }) => item.folder)) {
    const documents = choose(merging, readDocuments(merging, inFolder, isImported));
    if (documents.length === 0) continue;
    assignReaders(merging, documents);
    const first = new Set<Document>();
    const titles = new Set<string>();
    // A client that cuts its instructions off should lose other rules first.
    const priority = !folder && merging.holdings.ruleTexts.has(ALWAYS) ? "high" : undefined;
    for (const group of groupByAudience(merging, folder, documents)) {
      const source = writeRule(merging, group, { folder, titles, priority });
      first.add(group[0].holders[0] as Document);
      for (const document of new Set(group.flatMap(({ holders }) => holders))) document.into.add(source);
    }
    for (const document of documents) account(merging, document, documents, first.has(document));
  }
}

function readDocuments(merging: Merging, finds: InstructionsFind[], isImported: (path: string) => boolean): Document[] {
  const { project, adapters } = merging;
  const regenerated = [...adapters.values()].map(({ paths }) => paths.shared?.instructions);
  // The file that most agents own gives shared text its order.
  const weight = (own: InstructionsFind[]) => own.filter(({ item }) => item.role !== "borrowed").length;
  const files = [...groupBy(finds, ({ item }) => item.from.path)].sort(([, a], [, b]) => weight(b) - weight(a));
  return files.map(([path, own]) => {
    const siblings = new Map(
      files.flatMap(([other]) => (other === path ? [] : [[other, { isGoing: !regenerated.includes(other) }] as const])),
    );
    const { text, brings, imports } = readMentions(path, project.readHandWritten(path) ?? "", {
      project,
      siblings,
      isImported,
    });
    return { path, finds: own, readers: new Set(), passages: splitPassages(text), brings, imports, into: new Set() };
  });
}

/** Those that were asked for, what they bring in, and their copies. */
function choose({ isChosen }: Merging, documents: Document[]): Document[] {
  const textOf = ({ passages }: Document) => passages.map(({ key }) => key).join("\n");
  const isOwn = (find: InstructionsFind) => find.item.role !== "borrowed" && isChosen(find);
  const asked = documents.filter(({ finds }) =>
    finds.some((find) => isOwn(find) && (!find.item.role || documents.length === 1)),
  );
  const chosen = new Set(documents.every(({ finds }) => finds.some(isOwn)) ? documents : asked);
  for (const document of chosen) {
    const isTied = (other: Document) =>
      document.brings.includes(other.path) ||
      textOf(other) === textOf(document) ||
      (other.passages.length === 0 && other.brings.includes(document.path));
    for (const other of documents.filter(isTied)) chosen.add(other);
  }
  return documents.filter((document) => chosen.has(document));
}

function assignReaders({ adapters }: Merging, documents: Document[]): void {
  const written = documents.filter(({ passages, brings }) => passages.length + brings.length > 0);
  for (const agent of adapters.keys()) {
    const reads = (isFallback: boolean) =>
      written.filter(({ finds }) =>
        finds.some((find) => (find.agent ?? agent) === agent && (find.item.role === "fallback") === isFallback),
      );
    // An agent with no instructions of its own gets those that most of the others have.
    const read = new Set([reads(false), reads(true), written.slice(0, 1)].find((list) => list.length > 0));
    for (const document of read) {
      document.readers.add(agent);
      for (const other of documents) if (document.brings.includes(other.path)) read.add(other);
    }
  }
}

interface Placed {
  passage: Passage;
  /** The documents that have it. */
  holders: Document[];
  audience: string[];
}

function groupByAudience(merging: Merging, folder: string, documents: Document[]): [Placed, ...Placed[]][] {
  const placed = new Map<Passage, Placed>();
  const earlier: [Document, Map<string, Placed>][] = [];
  for (const document of documents) {
    const related = earlier.filter(([other, byKey]) => {
      const shared = sizeOf(document.passages.filter(({ key }) => byKey.has(key)));
      return shared > 0 && shared >= RELATED * Math.min(sizeOf(document.passages), sizeOf(other.passages));
    });
    const own = new Map<string, Placed>();
    for (const passage of document.passages) {
      const twin = related.map(([, byKey]) => byKey.get(passage.key)).find(Boolean) ?? {
        passage,
        holders: [],
        audience: [],
      };
      twin.holders.push(document);
      own.set(passage.key, twin);
      placed.set(twin.passage, twin);
    }
    earlier.push([document, own]);
  }

  const inRules = new Map(documents.map((document) => [document, findInRules(merging, folder, document)]));
  for (const entry of placed.values()) {
    const { passage, holders } = entry;
    const served = holders.flatMap((document) => inRules.get(document)?.get(wordsOf(passage)) ?? []);
    const readers = [...merging.adapters.keys()].filter((agent) => holders.some(({ readers }) => readers.has(agent)));
    const isServedToAll = served.length > 0 && merging.targets.every((agent) => served.includes(agent));
    entry.audience = isServedToAll ? [] : readers.filter((agent) => !served.includes(agent));
  }
  // A heading comes with what is under it, and stands alone only for those who get none of that.
  const carried = new Set(
    [...placed.values()].flatMap(({ passage, audience }) =>
      passage.context.flatMap(({ key }) => audience.map((agent) => agent + key)),
    ),
  );
  const kept = [...placed.values()]
    .map((entry) => ({ ...entry, audience: entry.audience.filter((agent) => !carried.has(agent + entry.passage.key)) }))
    .filter(({ audience }) => audience.length > 0);
  return [...groupBy(kept, ({ audience }) => audience.join()).values()].sort(
    ([a], [b]) => b.audience.length - a.audience.length,
  );
}

const sizeOf = (passages: Passage[]) => passages.reduce((sum, { text, leads }) => sum + (leads ? 0 : text.length), 0);

/** The agents that get each passage from a rule of the same scope already. */
function findInRules({ holdings }: Merging, folder: string, document: Document): Map<string, string[]> {
  const globs = (scopeWithin(folder).globs ?? []) as string[];
  const own = new Set(document.passages.map(wordsOf));
  const size = sizeOf(document.passages);
  const served = new Map<string, string[]>();
  for (const [body, holders] of holdings.ruleTexts.get(folder ? scopeOf({ activation: "globs", globs }) : ALWAYS) ??
    []) {
    const passages = splitPassages(body);
    const shared = passages.filter((passage) => own.has(wordsOf(passage)));
    if (shared.length === 0 || sizeOf(shared) < INCLUDED * Math.min(size, sizeOf(passages))) continue;
    if (sizeOf(shared) === 0 && size > 0) continue;
    for (const words of shared.map(wordsOf)) served.set(words, [...(served.get(words) ?? []), ...holders.keys()]);
    for (const source of holders.values()) document.into.add(source);
  }
  return served;
}

function writeRule(
  merging: Merging,
  group: [Placed, ...Placed[]],
  { folder, titles, priority }: { folder: string; titles: Set<string>; priority?: string },
): string {
  const { adapters, draft, project } = merging;
  const [{ audience, holders }] = group;
  const { path } = holders[0] as Document;
  const body = joinPassages(
    group.map(({ passage }) => passage),
    audience,
    titles,
  );
  const named = new Set(group.flatMap((placed) => placed.holders).flatMap(({ imports }) => imports));
  const imports = [...named].filter((file) => body.includes(`@${file}`) || body.includes(`@./${file}`));
  const importers =
    imports.length > 0 ? audience.filter((agent) => adapters.get(agent)?.capabilities.rules?.imports) : [];
  const native = importers.length > 0 ? Object.fromEntries(importers.map((agent) => [agent, { imports }])) : undefined;

  const targets = targetsKey(merging, audience);
  // A rule named after the file would be that file to a system that ignores case.
  const stem = portable(nameWithin(folder, /^(|agents|claude)$/i.test(folder) ? "project" : ""));
  const own = `${stem}-${portable(posix.parse(path).name).toLowerCase()}`;
  const patterns = [...adapters.values()].flatMap(({ paths }) => [paths.rules ?? [], paths.onDemandRules ?? []].flat());
  const isFree = (name: string) =>
    isFreeName(merging, "rule", name) &&
    merging.holdings.holders(keys.name("rule", name)).size === 0 &&
    !patterns.some((pattern) => project.exists(pathFor(pattern, name)));
  const name = draft.freeStem(targets ? [own] : [stem, own], isFree);
  return write(merging, {
    kind: "rule",
    from: { path },
    name,
    header: { ...scopeWithin(folder), priority, targets, native },
    body,
  });
}

function account(merging: Merging, document: Document, all: Document[], isFirst: boolean): void {
  const { path, finds, brings } = document;
  const brought = all.filter((other) => brings.includes(other.path)).flatMap(({ into }) => [...into]);
  const into = [...new Set([...document.into, ...brought])];
  const owners = finds.filter(({ item }) => item.role !== "borrowed");
  const outcome = into.length === 0 ? "replaced" : isFirst ? "imported" : "merged";
  const details = into.length > 0 ? { into } : { reason: "it has no text of its own" };
  merging.ledger.take(owners, outcome, details, blocksThatStay(merging, path));

  const isTarget = ({ agent = "" }: Find) => merging.targets.includes(agent);
  const readers = owners.filter(({ item }) => !item.role);
  if (!owners.some(isTarget) || readers.length === 0 || readers.some(isTarget)) return;
  const [message, hint] = [
    "this is now generated for the targets only, so the other agents that read it lose its text",
    `Add them to targets in bylaw.yaml: ${agentsOf(readers).join(", ")}.`,
  ];
  merging.notices.push({ code: "not-a-target", level: "warning", path, message, hint });
}

/** A block that is still here was edited. It stays for `generate` to ask about. */
function blocksThatStay({ project }: Merging, path: string): string | undefined {
  const { blocks } = findBlocks(cleanText(project.read(path)?.bytes ?? new Uint8Array()));
  const staying = blocks.filter(({ source }) => source.endsWith(".md") && project.exists(source));
  if (staying.length === 0 || project.realPath(path) !== path) return undefined;
  return writeBlocks(path, "", [], new Map(staying.map(({ source, content }) => [source, content])));
}
