/** Why a file is refused. `offset` is filled in by the innermost expression that knows its place. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly hint: string,
    public offset?: number,
  ) {
    super(message);
  }
}

/** The hint for an unknown word: the known one that is at most two edits away, or else all of them. */
export function suggest(
  word: string,
  known: readonly string[],
  otherwise = `Use one of: ${known.join(", ")}.`,
): string {
  for (const edits of [1, 2]) {
    const near = known.find((name) => name.length > edits * 2 && withinEdits(word, name, edits));
    if (near) return `Did you mean "${near}"?`;
  }
  return otherwise;
}

function withinEdits(a: string, b: string, edits: number): boolean {
  if (Math.abs(a.length - b.length) > edits) return false;
  if (!a || !b) return true;
  const [restA, restB] = [a.slice(1), b.slice(1)];
  if (a[0] === b[0]) return withinEdits(restA, restB, edits);
  const left = edits - 1;
  return left >= 0 && (withinEdits(restA, restB, left) || withinEdits(restA, b, left) || withinEdits(a, restB, left));
}
