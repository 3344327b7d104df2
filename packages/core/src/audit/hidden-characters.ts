import type { MarkdownFile } from "../loads/read-markdown.ts";
import type { Notice } from "../notice.ts";
import { lineFinder, startOfLine } from "../project/text.ts";

const SUSPECT = /(?![\t\n\f\u00ad])[\p{Default_Ignorable_Code_Point}\p{Cc}]/gu;
const DIRECTION = /[\u202a-\u202e\u2066-\u2069]/;

/** The same characters at their proper work. */
const PROPER = [
  // The flags of England, Scotland and Wales.
  /\u{1f3f4}\u{e0067}\u{e0062}[\u{e0061}-\u{e007a}]{3}\u{e007f}/u,
  // An emoji's style, and emoji that are joined into one.
  /(?<=[\p{Extended_Pictographic}\d#*\u2190-\u2bff])[\ufe0e\ufe0f]/u,
  /(?<=[\p{Extended_Pictographic}\p{Emoji_Modifier}]\ufe0f?)\u200d(?=\p{Extended_Pictographic})/u,
  // Joiners, word breaks and variants in the scripts that spell with them.
  /(?<=[\u0600-\u0eff\u1000-\u109f\u1780-\u18af])[\u180b-\u180e\u200b-\u200d]/u,
  /(?<=\p{Script=Han})\p{Variation_Selector}/u,
  // Marks beside right-to-left text.
  /(?<=[\u0590-\u08ff].{0,40})[\u061c\u200e\u200f]|[\u061c\u200e\u200f](?=.{0,40}[\u0590-\u08ff])/u,
];
const ANY_PROPER = new RegExp(PROPER.map(({ source }) => source).join("|"), "gu");

const MOST_LINES = 10;

/** Characters that a model reads and a reviewer does not see. One finding for each line. */
export function hiddenCharacters({ path, text, isUtf16 }: MarkdownFile): Notice[] {
  if (isUtf16) {
    const message = "this is saved as UTF-16, and agents read their files as UTF-8";
    return [{ code: "wrong-encoding", level: "warning", path, line: 1, message, hint: "Save it as UTF-8." }];
  }
  if (text.search(SUSPECT) === -1) return [];
  const lineAt = lineFinder(text);
  const findings = new Map<number, Notice>();
  const rest = text.replace(ANY_PROPER, (proper) => " ".repeat(proper.length));
  for (const { 0: character, index } of rest.matchAll(SUSPECT)) {
    const line = lineAt(index);
    if (findings.has(line)) continue;
    const name = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
    const effect = DIRECTION.test(character) ? "changes the direction of the text" : "is invisible";
    findings.set(line, {
      code: "hidden-character",
      level: "warning",
      path,
      line,
      column: index - startOfLine(text, index) + 1,
      message: `${name} ${effect}, so the model may read something other than you do`,
      hint: "Remove each such character from the line.",
    });
    if (findings.size === MOST_LINES) break;
  }
  return [...findings.values()];
}
