import matter from "gray-matter";
import { fail, type Notice } from "../notice.ts";
import { lineAt } from "../project/text.ts";

export interface SplitMarkdown {
  header: string;
  headerLine: number;
  body: string;
  bodyLine: number;
}

/** Only a bare `---` opens a header, so the engine that runs `---js` is never chosen. It is shut off besides. */
const UNPARSED = { engines: { yaml: () => ({}), javascript: () => ({}) } };

const BLANK_LINES = /^\s*\n/;
const OPENING = /^---[ \t]*\n/;
/** gray-matter closes a header at any line that starts with `---`, and leaves the rest of it in the body. */
const CLOSING = /^\n---+[ \t]*(\n|$)/;
const KEYS_BETWEEN_FENCES =
  /^---[ \t]*\n(?:(?:[\w-]+:|[ \t]|- ).*\n){0,20}?(?:description|globs|alwaysApply|applyTo|paths|name|targets):.*\n(?:(?:(?:[\w-]+:|[ \t#]|- ).*)?\n){0,50}---[ \t]*(\n|$)/;

/** No header has such a gap, and gray-matter takes quadratic time over one. */
const MAX_BLANK_LINES = 100;
const MAX_TEXT_ABOVE = 1000;

export function splitHeader(text: string, path: string, notices: Notice[]): SplitMarkdown {
  const displacing = textAboveHeader(text);
  const above = displacing ?? BLANK_LINES.exec(text)?.[0] ?? "";
  const rest = text.slice(above.length);
  const line = lineAt(text, above.length);
  if (!OPENING.test(rest)) return { header: "", headerLine: line, body: rest.trimEnd(), bodyLine: line };

  const warn = (code: string, at: number, message: string, hint: string) =>
    notices.push({ code, level: "warning", path, line: at, message, hint });
  const end = rest.indexOf("\n---");
  const closing = end === -1 ? undefined : CLOSING.exec(rest.slice(end))?.[0];
  if (closing === undefined || hasLongGap(rest.slice(0, end))) {
    const hint = 'End it with a line that holds only "---". If that line is a divider, remove it.';
    fail({ code: "invalid-header", path, line, message: "the header that starts here is never closed", hint });
  }
  if (displacing) warn("displaced-header", line, "there is text above the header", "Move the header to the top.");

  const header = matter(rest.slice(0, end + closing.length).replace(OPENING, "---\n"), UNPARSED).matter.slice(1);
  const below = rest.slice(end + closing.length).replace(BLANK_LINES, "");
  const bodyLine = lineAt(text, text.length - below.length);
  if (KEYS_BETWEEN_FENCES.test(below)) {
    warn("second-header", bodyLine, "a second header is sent to the agents as text", "Merge it into the first.");
  }
  const body = (displacing ? `${displacing.trim()}\n\n${below}` : below).trimEnd();
  return { header, headerLine: line + 1, body, bodyLine };
}

/** The comments and headings that have pushed a header down, if that is what the file starts with. */
function textAboveHeader(text: string): string | undefined {
  if (!/^\s*(<!--|#)/.test(text)) return undefined;
  const above = text.slice(0, text.slice(0, MAX_TEXT_ABOVE).indexOf("\n---") + 1);
  const isPreamble = above !== "" && above.replace(/<!--[\s\S]*?-->|^#{1,6} .*/gm, "").trim() === "";
  return isPreamble && KEYS_BETWEEN_FENCES.test(text.slice(above.length)) ? above : undefined;
}

function hasLongGap(header: string): boolean {
  for (const [gap] of header.matchAll(/\s+/g)) {
    if (gap.length > MAX_BLANK_LINES && gap.split(/[\n\u2028\u2029]/).length > MAX_BLANK_LINES) return true;
  }
  return false;
}
