import { type DataMap, entriesOf } from "../data.ts";
import { readMark } from "../formats/mark.ts";
import type { Notice } from "../notice.ts";
import { parseHeader } from "../source/parse-header.ts";
import { splitHeader } from "../source/split-header.ts";

export interface Markdown {
  /** Without the keys that have no value. */
  header: DataMap;
  body: string;
  /** The source that Bylaw generated the file from, if it did. The mark that says so is not in `body`. */
  generatedFrom?: string;
}

export function parseMarkdown(text: string, path: string, notices: Notice[]): Markdown {
  const { header, headerLine, body } = splitHeader(text, path, notices);
  const fields = entriesOf(parseHeader(header, path, headerLine).data);
  const [line = "", comment = ""] = /^<!-- (.*) -->(?:\n+|$)/.exec(body) ?? [];
  const generatedFrom = readMark(comment);
  return {
    header: Object.fromEntries(fields.filter(([, value]) => value !== null && value !== "")),
    body: generatedFrom ? body.slice(line.length) : body,
    generatedFrom,
  };
}
