/** The least piece of a text that makes sense alone: a sentence's lines, a list item, a table, a block of code. */
export interface Passage {
  text: string;
  /** The line ends between it and the one before. */
  gap: string;
  /** The headings above it, and the line that leads into its list. */
  context: Passage[];
  /** Does it only introduce what follows? */
  leads: boolean;
  isTitle: boolean;
  /** The same for the same passage in another text. */
  key: string;
}

const HEADING = /^(#{1,6})\s/;
const BULLET = /^[-*+]\s/;
const STEP = /^\d+[.)]\s/;
const FENCE = /^\s*(`{3,}|~{3,})/;
const LEAD_IN = 7;

const endsInColon = (text: string) => /:\W*$/.test(text.slice(-8));

export function splitPassages(text: string): Passage[] {
  const seen = new Map<string, number>();
  let open: { passage: Passage; level: number }[] = [];
  const pieces = splitPieces(text);
  return pieces.map(({ text, gap }, index) => {
    const isItem = BULLET.test(text);
    const leadsList = !isItem && BULLET.test(pieces[index + 1]?.text ?? "") && endsInColon(text);
    const level = HEADING.exec(text)?.[1]?.length ?? (leadsList ? LEAD_IN : undefined);
    open = open.filter((above) => above.level < (level ?? (isItem ? Infinity : LEAD_IN)));
    const context = open.map(({ passage }) => passage);
    // "- Push to main" means one thing under "Always", and another under "Never".
    const nearest = context.at(-1);
    const words = `${nearest && !nearest.isTitle && (isItem || FENCE.test(text)) ? wordsOf(nearest) : ""}\0${wordsOf({ text })}`;
    seen.set(words, (seen.get(words) ?? 0) + 1);
    const isTitle = index === 0 && level === 1;
    const passage = { text, gap, context, leads: level !== undefined, isTitle, key: `${words}\0${seen.get(words)}` };
    if (level !== undefined) open.push({ passage, level });
    return passage;
  });
}

/** The same whatever spaces are at the ends of its lines. */
export function wordsOf({ text }: Pick<Passage, "text">): string {
  return text
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");
}

function splitPieces(text: string): { text: string; gap: string }[] {
  const pieces: { text: string; gap: string }[] = [];
  let [gap, previous, fence] = ["", "", ""];
  let isInComment = false;
  for (const line of text.split("\n")) {
    if (line.trim() === "") {
      gap += `${line}\n`;
      continue;
    }
    const last = pieces.at(-1);
    if (last && (fence || isInComment || continues(last.text, previous, line, gap === "\n"))) last.text += gap + line;
    else pieces.push({ text: line, gap });
    const marks = FENCE.exec(line)?.[1] ?? "";
    if (!fence) fence = line.lastIndexOf(marks) < line.indexOf(marks) + marks.length ? marks : "";
    else if (marks.startsWith(fence) && line.trim() === marks) fence = "";
    isInComment = !fence && (isInComment || line.startsWith("<!--")) && !line.includes("-->");
    [gap, previous] = ["\n", line];
  }
  return pieces;
}

function continues(piece: string, previous: string, line: string, isAdjacent: boolean): boolean {
  if (HEADING.test(line) || HEADING.test(piece) || BULLET.test(line)) return false;
  if (/^\s/.test(line) || (!FENCE.test(line) && !/[\p{L}\p{N}]/u.test(line))) return true;
  if (STEP.test(line) && STEP.test(piece)) return true;
  if (endsInColon(previous) && (FENCE.test(line) || STEP.test(line) || /^[|>`]/.test(line))) return true;
  return isAdjacent && (previous.endsWith(",") || /^[\p{Ll}|>(]/u.test(line));
}

/** Passages in order, each under its headings. `titles` gathers who has which title, so that none is repeated idly. */
export function joinPassages(passages: Passage[], readers: string[], titles: Set<string>): string {
  const printed = new Set<Passage>();
  let text = "";
  for (const passage of passages.flatMap((own) => [...own.context, own])) {
    const titled = passage.isTitle ? readers.map((reader) => reader + passage.key) : [];
    if (printed.has(passage) || (passage.isTitle && titled.every((key) => titles.has(key)))) continue;
    printed.add(passage);
    for (const key of titled) titles.add(key);
    text += (text && (passage.gap || "\n\n")) + passage.text;
  }
  return text;
}
