import { fail, type Notice } from "../notice.ts";
import { cleanText, detectEncoding, lineAt } from "../project/text.ts";

/** What a byte order mark, a curly quote or dash, and an accented letter turn into. No real text holds these. */
const UTF_8_READ_AS_1252 = /^ï»¿|â€|Ã[\xa1-\xbf]/;

/** The text of a source file however it was saved, or an error where a guess would garble it. */
export function decodeSource(bytes: Uint8Array, path: string, notices: Notice[]): string {
  const encoding = detectEncoding(bytes);
  const text = cleanText(bytes, encoding);
  if (text.includes("\0")) {
    const line = lineAt(text, text.indexOf("\0"));
    fail({ code: "not-text", path, line, message: "this is not a text file", hint: "Save it as UTF-8." });
  }
  if (encoding !== "windows-1252") return text;

  if (UTF_8_READ_AS_1252.test(text)) {
    const asUtf8 = cleanText(bytes, "utf-8");
    const line = lineAt(asUtf8, asUtf8.indexOf("\uFFFD"));
    const hint = "Retype the odd character on this line, and save the file as UTF-8.";
    fail({ code: "not-text", path, line, message: "the file mixes UTF-8 with another encoding", hint });
  }
  const foreign = [...text.matchAll(/[^\p{ASCII}\xa0]{4,16}/gu)].find(([run]) => isOtherScript(run));
  if (foreign) {
    const message = "the file is neither UTF-8 nor Windows-1252, so its text cannot be read";
    fail({ code: "not-text", path, line: lineAt(text, foreign.index), message, hint: "Save it as UTF-8." });
  }
  notices.push({
    code: "legacy-encoding",
    level: "warning",
    path,
    line: lineAt(text, text.search(/[^\p{ASCII}]/u)),
    message: "the file is not UTF-8, so it was read as Windows-1252",
    hint: "Save it as UTF-8.",
  });
  return text;
}

/** Western text has accents one or two at a time. Cyrillic, Chinese and the like come out as whole words of them. */
function isOtherScript(run: string): boolean {
  return new Set(run).size >= 4 && /\p{L}.*\p{L}/u.test(run);
}
