const MAX_EXPANSIONS = 1000;

/** The source texts that one `{a,b}` or `{1..3}` stands for. Undefined past the limit. */
export function expandBraces(pattern: string): string[] | undefined {
  const body = pattern.slice(1, -1);
  const choices = [""];
  let depth = 0;
  for (const [piece] of body.matchAll(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"|`[^`]*`|./gs)) {
    if (piece === "{" || piece === "(") depth++;
    if (piece === "}" || piece === ")") depth--;
    choices.push(piece === "," && depth === 0 ? "" : choices.pop() + piece);
  }
  if (choices.length > 1) return choices.length > MAX_EXPANSIONS ? undefined : choices;

  const [, from, to, by = "1"] = body.match(/^(-?\d+|[A-Za-z])\.\.(-?\d+|[A-Za-z])(?:\.\.-?(\d+))?$/) ?? [];
  if (!from || !to || /\d/.test(from) !== /\d/.test(to)) return [`\\{${body}\\}`];
  const numeric = /\d/.test(from);
  const [first, last] = numeric ? [Number(from), Number(to)] : [from.charCodeAt(0), to.charCodeAt(0)];
  const step = (Number(by) || 1) * (first > last ? -1 : 1);
  const length = Math.floor((last - first) / step) + 1;
  if (!(length <= MAX_EXPANSIONS)) return undefined;
  const width = /^0\d/.test(from) || /^0\d/.test(to) ? Math.max(from.length, to.length) : 0;
  return Array.from({ length }, (_, index) => first + index * step).map((code) =>
    numeric ? String(code).padStart(width, "0") : `\\${String.fromCharCode(code)}`,
  );
}
