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
const COMMENTS_AND_HEADINGS = /^(?:(?:<!--[^\n]*(?:\n[^\n]*){0,10}?(?<=-->)|#{1,6} [^\n]*)?[ \t]*\n){1,10}(?=---)/;
const KEYS_BETWEEN_FENCES =
  /^---[ \t]*\n(?:[\w-]+:.*\n){0,20}?(?:description|globs|alwaysApply|applyTo|paths|name):.*\n(?:(?:[\w-]+:|[ \t]|- ).*\n){0,50}---[ \t]*(\n|$)/;

export function splitHeader(text: string, path: string, notices: Notice[]): SplitMarkdown {
  const displacing = COMMENTS_AND_HEADINGS.exec(text)?.[0] ?? "";
  const isDisplaced = displacing.trim() !== "" && KEYS_BETWEEN_FENCES.test(text.slice(displacing.length));
  const above = isDisplaced ? displacing : (BLANK_LINES.exec(text)?.[0] ?? "");
  const rest = text.slice(above.length);
  const line = lineAt(text, above.length);
  if (!OPENING.test(rest)) return { header: "", headerLine: line, body: rest.trimEnd(), bodyLine: line };

  const warn = (code: string, at: number, message: string, hint: string) =>
    notices.push({ code, level: "warning", path, line: at, message, hint });
  if (!rest.includes("\n---")) {
    const hint = 'End it with a line "---".';
    fail({ code: "invalid-header", path, line, message: "the header that starts here is never closed", hint });
  }
  if (isDisplaced) warn("displaced-header", line, "there is text above the header", "Move the header to the top.");

  const { matter: header, content } = matter(rest.replace(OPENING, "---\n"), UNPARSED);
  const below = content.replace(BLANK_LINES, "");
  const bodyLine = lineAt(text, text.length - below.length);
  if (KEYS_BETWEEN_FENCES.test(below)) {
    warn("second-header", bodyLine, "a second header is sent to the agents as text", "Merge it into the first.");
  }
  const body = (isDisplaced ? `${above.trim()}\n\n${below}` : below).trimEnd();
  return { header: header.slice(1), headerLine: line + 1, body, bodyLine };
}
