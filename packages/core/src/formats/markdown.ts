import { type Data, type DataMap, entriesOf, isMap } from "../data.ts";
import { markFor } from "./mark.ts";
import { escapeCharacter } from "./print-toml.ts";

/**
 * A Markdown file that names its source. The mark goes below the header, since every client stops seeing a header
 * that is not first; with no header, it keeps a body that starts with `---` from being read as one.
 * A header given as text is written as it is.
 */
export function markdownFile(source: string, header: DataMap | string, body: string): string {
  const lines = typeof header === "string" ? header : printMap(header, "");
  return `${lines && `---\n${lines}\n---\n\n`}<!-- ${markFor(source)} -->\n${body && `\n${body}\n`}`;
}

/** Block style throughout, which is all that the Agent Skills validator reads. */
function printMap(map: DataMap, indent: string): string {
  return entriesOf(map)
    .map(([key, value]) => `${indent}${yamlScalar(key)}:${printChild(value, `${indent}  `)}`)
    .join("\n");
}

function printChild(value: Data, indent: string): string {
  if (isMap(value)) return entriesOf(value).length > 0 ? `\n${printMap(value, indent)}` : " {}";
  if (!Array.isArray(value)) return ` ${typeof value === "string" ? yamlScalar(value) : value}`;
  const items = value.map((item) => `\n${indent}- ${printChild(item, `${indent}  `).trimStart()}`);
  return items.join("") || " []";
}

const PLAIN = /^\p{L}[^:#\p{C}\p{Zl}\p{Zp}]*(?<!\s)$/u;
const NOT_TEXT = /^(true|false|null|yes|no|on|off|y|n)$|---/i;

/** One line of YAML that reads back as this text. Some clients end a header at any `---`, so none is left. */
export function yamlScalar(text: string): string {
  if (PLAIN.test(text) && !NOT_TEXT.test(text)) return text;
  return JSON.stringify(text).replace(/[\p{Cc}\p{Zl}\p{Zp}\uFEFF\uFFFE\uFFFF]|(?<=--)-/gu, escapeCharacter);
}
