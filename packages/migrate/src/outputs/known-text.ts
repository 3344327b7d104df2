/** A line this long is not written twice by chance, as "## Tests" or a code fence is. */
const TELLING_LENGTH = 24;
const TELLING_FRAGMENT = 6;

const TAG = /<%[\s\S]*?%>/g;

const linesOf = (text: string) => text.split("\n").flatMap((line) => line.trim() || []);

/** The text of a tool's source, by which its outputs are known. Most of them carry no mark. */
export class KnownText {
  readonly #lines = new Set<string>();
  /** Each line with the one after it, and any line that is a whole text. */
  readonly #pairs = new Set<string>();
  /** What surrounds the tags on a template's lines. */
  readonly #fragments: string[] = [];
  readonly #titles = new Set<string>();
  readonly #ownLines: RegExp[];

  /** `ownLines` match what the tool adds by itself. */
  constructor(ownLines: RegExp[]) {
    this.#ownLines = ownLines;
  }

  add(text: string, isTemplate = false): this {
    const lines = linesOf(isTemplate ? text.replace(TAG, (tag) => (/^<%[=-]/.test(tag) ? "\0" : "\0\0")) : text);
    for (const [index, line] of lines.entries()) {
      this.#lines.add(line);
      this.#pairs.add(lines.length === 1 ? line : `${line}\n${lines[index + 1]}`);
      if (line === "\0") this.#fragments.push("");
      else if (line.includes("\0")) this.#fragments.push(...linesOf(line.replaceAll("\0", "\n")));
    }
    return this;
  }

  addTitles(titles: string[]): this {
    for (const title of titles) this.#titles.add(title.trim());
    return this;
  }

  /** Is there no line in a file of this text's name that is not from it? */
  covers(text: string): boolean {
    return linesOf(text).every((line) => this.#has(line, 0));
  }

  /** The runs of whole lines that are from this text, and whether they are all that the file has. */
  findIn(text: string): { runs: string[]; isAll: boolean } {
    const all = text.split("\n");
    const filled = all.flatMap((line, index) => (line.trim() ? { line: line.trim(), index } : []));
    if (filled.every(({ line }) => this.#has(line))) return { runs: [], isAll: filled.length > 0 };

    const isCertain = filled.map(({ line }, at) => {
      const pairs = [line, `${filled[at - 1]?.line}\n${line}`, `${line}\n${filled[at + 1]?.line}`];
      return pairs.some((pair) => this.#pairs.has(pair)) || this.#isOwn(line);
    });
    if (!isCertain.includes(true)) return { runs: [], isAll: false };
    const isKnown = filled.map(
      ({ line }, at) =>
        isCertain[at] ||
        (isCertain[at + 1] && this.#isTitle(line)) ||
        (line.length >= TELLING_LENGTH && this.#has(line)),
    );
    const runs: string[] = [];
    let start = 0;
    for (const [at, { index }] of filled.entries()) {
      if (!isKnown[at - 1]) start = index;
      if (isKnown[at] && !isKnown[at + 1]) runs.push(all.slice(start, index + 1).join("\n"));
    }
    return { runs, isAll: false };
  }

  #has(line: string, shortestFragment = TELLING_FRAGMENT): boolean {
    if (this.#lines.has(line) || this.#isTitle(line) || this.#isOwn(line)) return true;
    return this.#fragments.some((fragment) => fragment.length >= shortestFragment && line.includes(fragment));
  }

  #isTitle(line: string): boolean {
    return this.#titles.has(line.replace(/^#+ /, ""));
  }

  #isOwn(line: string): boolean {
    return this.#ownLines.some((pattern) => pattern.test(line));
  }
}
