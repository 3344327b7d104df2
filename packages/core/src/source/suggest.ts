// Beyond these, guessing would take quadratic time.
const LONGEST_WORD = 64;
const MOST_CANDIDATES = 200;

const MOST_LISTED = 30;

/** The known word that `word` is probably a slip for, if any. */
export function suggest(word: string, known: readonly string[]): string | undefined {
  const typed = simplify(word);
  if (typed.length > LONGEST_WORD || known.length > MOST_CANDIDATES) return undefined;
  let best: { word: string; slips: number } | undefined;
  for (const candidate of known) {
    const meant = simplify(candidate);
    const allowed = meant.length < 4 ? 0 : meant.length < 8 ? 1 : 2;
    if (Math.abs(meant.length - typed.length) > allowed) continue;
    const slips = editDistance(typed, meant);
    if (slips <= allowed && slips < (best?.slips ?? Infinity)) best = { word: candidate, slips };
  }
  return best?.word;
}

export function hintFor(word: string, known: readonly string[]): string {
  const meant = suggest(word, known);
  const listed = known.slice(0, MOST_LISTED).join(", ") + (known.length > MOST_LISTED ? ", …" : ".");
  return meant ? `Did you mean "${meant}"?` : `Use one of: ${listed}`;
}

const simplify = (word: string) => word.toLowerCase().replace(/[-_ ]/g, "");

/** Counts insertions, deletions, changes and swaps of two neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number) => rows[row]?.[column] ?? Infinity;
  for (let row = 1; row <= a.length; row++) {
    const costs = [row];
    rows.push(costs);
    for (let column = 1; column <= b.length; column++) {
      const change = at(row - 1, column - 1) + (a[row - 1] === b[column - 1] ? 0 : 1);
      const isSwap = a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const swap = isSwap ? at(row - 2, column - 2) + 1 : Infinity;
      costs.push(Math.min(change, swap, at(row - 1, column) + 1, at(row, column - 1) + 1));
    }
  }
  return at(a.length, b.length);
}
