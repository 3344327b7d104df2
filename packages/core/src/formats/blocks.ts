import { lineEndOf, splice, toLf } from "../project/text.ts";

/** A marked stretch of a text file. `start` and `end` enclose both marker lines, without the last line end. */
export interface Block {
  source: string;
  content: string;
  start: number;
  end: number;
}

interface Marker {
  edge: string;
  /** What a begin marker and its end have in common. */
  pair: string;
  source: string;
  start: number;
  end: number;
}

const MARKER = /^[ \t]*(?:<!--|#) bylaw:(begin|end)(\+*) (.+?)(?: \(edit there\))?(?: -->)?[ \t]*(?=\r?$)/gm;

function findMarkers(text: string): Marker[] {
  return [...text.matchAll(MARKER)].map(({ 0: line, 1: edge = "", 2: fence, 3: source = "", index }) => ({
    edge,
    pair: `${fence} ${source}`,
    source,
    start: index,
    end: index + line.length,
  }));
}

/** The outermost blocks, and the markers outside them that have no partner. Markers within a block are text. */
export function findBlocks(text: string): { blocks: Block[]; unpaired: Marker[] } {
  const markers = findMarkers(text);
  const ends = new Map<Marker, Marker>();
  const open = new Map<string, Marker>();
  for (const marker of markers) {
    const begin = open.get(marker.pair);
    if (marker.edge === "begin") open.set(marker.pair, marker);
    else if (begin && open.delete(marker.pair)) ends.set(begin, marker);
  }

  const blocks: Block[] = [];
  const unpaired: Marker[] = [];
  for (const marker of markers) {
    if (marker.start < (blocks.at(-1)?.end ?? 0)) continue;
    const end = ends.get(marker);
    if (end) {
      const content = toLf(text.slice(marker.end, end.start)).replace(/^\n+/, "").trimEnd();
      blocks.push({ source: marker.source, content, start: marker.start, end: end.end });
    } else unpaired.push(marker);
  }
  return { blocks, unpaired };
}

/** Like a code fence, the markers grow until the content cannot be taken for them. */
export function printBlock(path: string, source: string, content: string): string {
  let fence = "";
  while (content.includes(`bylaw:begin${fence} ${source}`) || content.includes(`bylaw:end${fence} ${source}`)) {
    fence += "+";
  }
  const [begin, end] = [`bylaw:begin${fence} ${source} (edit there)`, `bylaw:end${fence} ${source}`];
  // The blank lines are the ones that Markdown formatters would add.
  if (/\.(md|mdc|markdown)$/i.test(path)) return `<!-- ${begin} -->\n\n${content}\n\n<!-- ${end} -->`;
  return `# ${begin}\n${content}\n# ${end}`;
}

/**
 * Makes `current` blocks into `wanted` ones, in that order, and leaves all other text. A new block follows the one
 * before it, so text that a person wrote between two blocks stays between them.
 */
export function writeBlocks(path: string, text: string, current: Block[], wanted: Map<string, string>): string {
  const lineEnd = lineEndOf(text);
  const gap = lineEnd + lineEnd;
  const bySource = new Map(current.map((block) => [block.source, block]));
  const print = (source: string, content: string) => {
    const block = bySource.get(source);
    if (block?.content === content) return text.slice(block.start, block.end);
    return printBlock(path, source, content).replaceAll("\n", lineEnd);
  };

  const slots = current.filter((block) => wanted.has(block.source));
  const fillings: string[][] = [[]];
  let placed = 0;
  for (const [source, content] of wanted) {
    if (bySource.has(source) && placed++ > 0) fillings.push([]);
    fillings.at(-1)?.push(print(source, content));
  }

  const anchors = new Map((slots.length > 0 ? slots : current.slice(0, 1)).map((block, at) => [block, fillings[at]]));
  if (current.length > 0) return replaceBlocks(text, current, (block) => anchors.get(block)?.join(gap));
  return wanted.size === 0 ? text : append(text, fillings.flat().join(gap), lineEnd);
}

/** A block with no replacement goes, with the blank line that came with it. */
function replaceBlocks(text: string, blocks: Block[], replacementOf: (block: Block) => string | undefined): string {
  let done = "";
  let before = text.slice(0, blocks[0]?.start);
  for (const [index, block] of blocks.entries()) {
    const after = text.slice(block.end, blocks[index + 1]?.start);
    const replacement = replacementOf(block);
    if (replacement) done += before + replacement;
    before = replacement ? after : closeGap(before, after, done === "", index === blocks.length - 1);
  }
  return done + before;
}

/** Goes in before the final line end, if there is one, so that removal gives back the same bytes either way. */
function append(text: string, blocks: string, lineEnd: string): string {
  if (text === "") return blocks + lineEnd;
  const end = text.length - (/\r?\n$/.exec(text.slice(-2))?.[0].length ?? 0);
  return splice(text, end, end, lineEnd + lineEnd + blocks);
}

function closeGap(before: string, after: string, isFirst: boolean, isLast: boolean): string {
  const spaceBefore = /(\r?\n){0,2}$/.exec(before.slice(-4))?.[0] ?? "";
  const spaceAfter = /^(\r?\n){0,2}/.exec(after)?.[0] ?? "";
  const endsParagraph = (isLast && after === spaceAfter) || toLf(spaceAfter) === "\n\n";
  if (!endsParagraph || (isFirst && before === "")) return before + after.slice(spaceAfter.length);
  return before.slice(0, before.length - spaceBefore.length) + after;
}

export function withoutBlocks(text: string): string {
  return replaceBlocks(text, findBlocks(text).blocks, () => undefined);
}
