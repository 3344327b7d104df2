import { type DataMap, entriesOf } from "../data.ts";
import { readMark } from "../formats/mark.ts";
import { BylawError, collectErrors, type Notice } from "../notice.ts";
import { parseHeader } from "../source/parse-header.ts";
import { splitHeader } from "../source/split-header.ts";
import { readLooseHeader } from "./read-loose-header.ts";

export interface Markdown {
  /** Without the keys that have no value. */
  header: DataMap;
  body: string;
  /** The source that Bylaw generated the file from, if it did. The mark that says so is not in `body`. */
  generatedFrom?: string;
}

export function parseMarkdown(text: string, path: string, notices: Notice[]): Markdown {
  const { header, headerLine, body } = splitHeader(text, path, notices);
  const fields = entriesOf(readHeader(header, path, headerLine, notices));
  const [line = "", comment = ""] = /^<!-- (.*) -->(?:\n+|$)/.exec(body) ?? [];
  const generatedFrom = readMark(comment);
  return {
    header: Object.fromEntries(fields.filter(([, value]) => value !== null && value !== "")),
    body: generatedFrom ? body.slice(line.length) : body,
    generatedFrom,
  };
}

function readHeader(header: string, path: string, line: number, notices: Notice[]): DataMap {
  const errors: Notice[] = [];
  const data = collectErrors(errors, () => parseHeader(header, path, line).data) ?? readLooseHeader(header, path);
  if (!data) throw new BylawError(errors);
  if (errors[0])
    notices.push({ ...errors[0], level: "warning", hint: "It was read key by key. Check it in the source." });
  return data;
}
