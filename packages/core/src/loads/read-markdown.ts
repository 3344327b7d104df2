import { type DataMap, entriesOf } from "../data.ts";
import { collectErrors, type Notice, type Position } from "../notice.ts";
import { cleanText, decode, detectEncoding, lineAt } from "../project/text.ts";
import { parseHeader, readSimpleHeader } from "../source/parse-header.ts";
import { parseYaml } from "../source/parse-yaml.ts";
import { splitHeader } from "../source/split-header.ts";

/** A Markdown file as clients see it: only a header on the first line is one. */
export interface MarkdownFile {
  path: string;
  realPath: string;
  /** With its byte order mark and its own line ends. */
  raw: string;
  text: string;
  body: string;
  /** Keys without a value are absent. */
  header: DataMap;
  /** A `lenient` header is not YAML, but is clear once some values are quoted. A `displaced` one has text above it. */
  headerState: "valid" | "lenient" | "broken" | "displaced" | "absent";
  /** What stands after a header key on its line, and on the indented lines below. */
  written(key: string): string | undefined;
  /** Where a header key is, even in a displaced header. Without that key, the first line. */
  locate(key: string): Position;
  isUtf16: boolean;
}

const HEADER = /^---[ \t]*\n((?:.*\n)*?)---[ \t]*(?:\n|$)/;
/** No header is longer, and a file that merely starts with a divider is not searched to its end. */
const MAX_HEADER = 64 * 1024;

export function readMarkdown(path: string, realPath: string, bytes: Uint8Array): MarkdownFile {
  const encoding = detectEncoding(bytes);
  const text = cleanText(bytes, encoding);
  const [block = "", lines] = HEADER.exec(text.slice(0, MAX_HEADER)) ?? [];
  const displaced = lines === undefined ? displacedHeader(text, path) : undefined;
  const fieldOf = (key: string) =>
    new RegExp(`^${key}:[ \\t]*(.*(?:\\n(?:[ \\t]|- ).*)*)`, "m").exec(lines ?? displaced ?? "");
  return {
    path,
    realPath,
    raw: decode(bytes, encoding),
    text,
    body: text.slice(block.length),
    ...(lines === undefined
      ? { header: {}, headerState: displaced ? "displaced" : "absent" }
      : readHeader(lines.trimEnd(), path)),
    written: (key) => fieldOf(key)?.[1]?.trim() || undefined,
    locate: (key) => ({ path, line: fieldOf(key) ? lineAt(text, text.indexOf(`\n${key}:`) + 1) : 1 }),
    isUtf16: encoding.startsWith("utf-16"),
  };
}

function readHeader(lines: string, path: string): Pick<MarkdownFile, "header" | "headerState"> {
  const valid = readSimpleHeader(lines) ?? collectErrors([], () => parseYaml(lines, path).data);
  const data = valid ?? collectErrors([], () => parseHeader(lines, path, 1).data);
  const header = Object.fromEntries(entriesOf(data ?? {}).filter(([, value]) => value !== null && value !== ""));
  return { header, headerState: valid ? "valid" : data ? "lenient" : "broken" };
}

function displacedHeader(text: string, path: string): string | undefined {
  const notices: Notice[] = [];
  const header = collectErrors(notices, () => splitHeader(text, path, notices))?.header;
  return header && /^[\w-]+:/m.test(header) ? header : undefined;
}
