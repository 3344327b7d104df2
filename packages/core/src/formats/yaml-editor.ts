import { parseDocument } from "yaml";
import { lineEndOf } from "../project/text.ts";
import type { DataEditor } from "./data-editor.ts";
import { failSharedSyntax } from "./syntax-error.ts";

/** Keeps comments, order and quoting. Unlike the other editors, it may even out a file's spacing. */
export const yamlEditor: DataEditor = {
  empty: "",

  parse(text, path) {
    const document = parseDocument(text);
    const [error] = document.errors;
    if (!error) return document.toJS() ?? {};
    const position = { path, line: error.linePos?.[0].line, column: error.linePos?.[0].col };
    failSharedSyntax(position, "YAML", error.message.split(" at line")[0] ?? "");
  },

  set: (text, path, value) => edit(text, (document) => document.setIn(path, document.createNode(value))),
  remove: (text, path) => edit(text, (document) => document.deleteIn(path)),
};

function edit(text: string, change: (document: ReturnType<typeof parseDocument>) => void): string {
  const document = parseDocument(text);
  change(document);
  const indent = /^ +(?=[^\s#])/m.exec(text)?.[0].length ?? 2;
  const printed = document.toString({ indent, lineWidth: 0, flowCollectionPadding: /[[{] \S/.test(text) });
  return printed.replace(/^\{\}\n/m, "").replaceAll("\n", lineEndOf(text));
}
