const blank = (text: string) => text.replace(/[^\n]/g, " ");

/** Blanks fenced blocks and code spans, and keeps every position. */
export function withoutCode(text: string): string {
  return withoutFences(text).replace(/(?<!`)(`{1,3})[^`\n](?:[^\n]{0,500}?[^`\n])?\1(?!`)/g, blank);
}

export function withoutFences(text: string): string {
  if (!/```|~~~/.test(text)) return text;
  let fence: string | undefined;
  const lines = text.split("\n").map((line) => {
    const [, marks, rest = ""] = /^\s*(?:[-*>] )?(`{3,}|~{3,})(.*)/.exec(line) ?? [];
    const wasOpen = fence !== undefined;
    if (fence === undefined) fence = rest.includes("`") ? undefined : marks;
    else if (marks?.startsWith(fence) && rest.trim() === "") fence = undefined;
    return wasOpen || fence ? blank(line) : line;
  });
  return lines.join("\n");
}

/** Where each HTML comment outside code starts and ends. */
function commentsIn(text: string): [number, number][] {
  if (!text.includes("<!--")) return [];
  const prose = withoutCode(text);
  const comments: [number, number][] = [];
  for (let start = prose.indexOf("<!--"); start !== -1; ) {
    const end = text.indexOf("-->", start);
    if (end === -1) break;
    comments.push([start, end + 3]);
    start = prose.indexOf("<!--", end);
  }
  return comments;
}

function replaceComments(text: string, replace: (start: number, end: number) => string): string {
  let done = 0;
  const pieces = commentsIn(text).map(([start, end]) => {
    const piece = text.slice(done, start) + replace(start, end);
    done = end;
    return piece;
  });
  return pieces.join("") + text.slice(done);
}

/** Blanks HTML comments, and keeps every position. */
export function withoutComments(text: string): string {
  return replaceComments(text, (start, end) => blank(text.slice(start, end)));
}

/** Removes the HTML comments that start a line. */
export function withoutBlockComments(text: string): string {
  const startsLine = (at: number) => /(^|\n) {0,3}$/.test(text.slice(Math.max(0, at - 4), at));
  return replaceComments(text, (start, end) => (startsLine(start) ? "" : text.slice(start, end)));
}
