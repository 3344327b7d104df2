import type { DataPath } from "../data.ts";

/** A table header or a key with its value. `end` is where it stops, before any comment on its last line. */
export interface Statement {
  kind: "table" | "pair";
  /** From the root of the file. */
  path: DataPath;
  /** The header that a pair stands under. */
  table?: Statement;
  start: number;
  valueStart: number;
  end: number;
  /** Comments within a value that spans lines. */
  comments: string[];
}

export const TOKEN =
  /"""(?:[^"\\]+|\\[\s\S]|"(?!""))*"{3,5}|'''[\s\S]*?'{3,5}|"(?:[^"\\]+|\\.)*"|'[^']*'|#[^\r\n]*|[^\s"'#=,[\]{}]+|\n|\S/g;

/** Finds where each statement of a valid file lies. `readKey` turns a dotted key, as written, into its steps. */
export function findStatements(text: string, readKey: (key: string) => string[]): Statement[] {
  const statements: Statement[] = [];
  let table: Statement | undefined;
  let open: { start: number; end: number; equals?: number; valueStart?: number; comments: string[] } | undefined;
  let depth = 0;

  for (const { 0: token, index } of `${text}\n`.matchAll(TOKEN)) {
    if (token.startsWith("#")) {
      if (depth > 0) open?.comments.push(token);
    } else if (token !== "\n") {
      open ??= { start: index, end: index, comments: [] };
      if (open.equals !== undefined) open.valueStart ??= index;
      else if (token === "=") open.equals = index;
      if (token === "[" || token === "{") depth++;
      if (token === "]" || token === "}") depth--;
      open.end = index + token.length;
    } else if (open && depth === 0) {
      const { start, end, equals, valueStart = end, comments } = open;
      const span = { start, valueStart, end, comments };
      if (equals === undefined) {
        table = { kind: "table", path: readKey(text.slice(start, end).replace(/^\[+|\]+$/g, "")), ...span };
        statements.push(table);
      } else {
        const path = [...(table?.path ?? []), ...readKey(text.slice(start, equals))];
        statements.push({ kind: "pair", path, table, ...span });
      }
      open = undefined;
    }
  }
  return statements;
}

export const leadsTo = (prefix: DataPath, path: DataPath) => prefix.every((step, index) => step === path[index]);
