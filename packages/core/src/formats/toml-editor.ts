import { parse, TomlError } from "smol-toml";
import { type Data, type DataPath, isMap, valueAt, withValue } from "../data.ts";
import { endOfLine, lineEndOf, splice, startOfLine } from "../project/text.ts";
import type { DataEditor } from "./data-editor.ts";
import { MARK_PREFIX, markFor } from "./mark.ts";
import { printInline, printKey, printPairs, printValue } from "./print-toml.ts";
import { failSharedSyntax } from "./syntax-error.ts";
import { findStatements, type Statement } from "./toml-statements.ts";

export const tomlEditor: DataEditor = {
  empty: "",

  parse(text, path) {
    try {
      return read(text);
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "") ?? "";
      failSharedSyntax({ path, line: error.line, column: error.column }, "TOML", reason);
    }
  },

  set(text, path, value, source) {
    const statements = findStatements(text, readKey);
    const holder = statements.find((statement) => statement.kind === "pair" && leadsTo(statement.path, path));
    if (holder) return rewriteValue(text, holder, path, value);
    if (typeof path.at(-1) === "number") return setList(text, path, value, source);

    const mark = source ? `# ${markFor(source)}\n` : "";
    const existing = statements.filter((statement) => leadsTo(path, statement.path));
    if (existing.length === 0) return insert(text, statements, path, value, mark);
    const [first, ...others] = existing;
    if (first?.kind !== "table" || first.path.length !== path.length || !isMap(value)) {
      return tomlEditor.set(existing.reduceRight(removeStatement, text), path, value, source);
    }
    const emptied = splice(others.reduceRight(removeStatement, text), first.start, first.end, `[${printKey(path)}]`);
    return insertAt(emptied, endOfLine(emptied, first.start), `\n${printPairs(value)}`.trimEnd());
  },

  remove(text, path) {
    const statements = findStatements(text, readKey);
    const holder = statements.find((statement) => statement.kind === "pair" && leadsTo(statement.path, path));
    if (holder && holder.path.length < path.length) return rewriteValue(text, holder, path, undefined);
    if (typeof path.at(-1) === "number") return setList(text, path, undefined);
    return statements.filter((statement) => leadsTo(path, statement.path)).reduceRight(removeStatement, text);
  },
};

function read(text: string): Data {
  return parse(text.replaceAll("\r\n", "\n"), { integersAsBigInt: false }) as Data;
}

function readKey(key: string): string[] {
  if (/^[\w.\s-]+$/.test(key)) return key.split(".").map((step) => step.trim());
  const stepsOf = (data: Data | undefined): string[] =>
    isMap(data) ? Object.entries(data).flatMap(([step, child]) => [step, ...stepsOf(child)]) : [];
  return stepsOf(read(`${key} = 0`));
}

const leadsTo = (prefix: DataPath, path: DataPath) => prefix.every((step, index) => step === path[index]);

/** For a value that is, or lies within, the value of one pair. */
function rewriteValue(text: string, pair: Statement, path: DataPath, value: Data | undefined): string {
  const current = valueAt(read(`value = ${text.slice(pair.valueStart, pair.end)}`), ["value"]);
  const next = withValue(current, path.slice(pair.path.length), value) as Data;
  const printed = pair.path.length === path.length ? printValue(next) : printInline(next);
  const rewritten = insertAt(splice(text, pair.valueStart, pair.end), pair.valueStart, printed);
  return insertAt(rewritten, pair.start, pair.comments.map((comment) => `${comment}\n`).join(""));
}

function setList(text: string, path: DataPath, item: Data | undefined, source?: string): string {
  const listPath = path.slice(0, -1);
  const list = withValue(valueAt(read(text), listPath), path.slice(-1), item) as Data;
  return tomlEditor.set(text, listPath, list, source);
}

function insert(text: string, statements: Statement[], path: DataPath, value: Data, mark: string): string {
  if (isMap(value)) return appendParagraph(text, `${mark}[${printKey(path)}]\n${printPairs(value)}`.trimEnd());

  const parent = path.slice(0, -1);
  const isInParent = ({ kind, path: other, table }: Statement) =>
    leadsTo(parent, other) &&
    (kind === "table" ? other.length === parent.length : (table?.path.length ?? 0) <= parent.length);
  const neighbour = statements.findLast(isInParent);
  const table = neighbour?.kind === "table" ? neighbour : neighbour?.table;
  const pair = `${mark}${printKey(path.slice(neighbour ? (table?.path.length ?? 0) : -1))} = ${printValue(value)}`;
  if (neighbour) return insertAt(text, endOfLine(text, neighbour.end), `\n${pair}`);
  if (parent.length > 0) return appendParagraph(text, `[${printKey(parent)}]\n${pair}`);
  // A key of the root must come before the first table. An editor's `#:schema` line must stay first.
  const top = /^#:.*\r?\n/.exec(text)?.[0].length ?? 0;
  return insertAt(text, top, text.length > top ? `${pair}\n\n` : `${pair}\n`);
}

/** Goes in before the final line end, if there is one, so that removal gives back the same bytes either way. */
function appendParagraph(text: string, paragraph: string): string {
  if (text === "") return `${paragraph}\n`;
  return insertAt(text, text.length - (/\r?\n$/.exec(text.slice(-2))?.[0].length ?? 0), `\n\n${paragraph}`);
}

function insertAt(text: string, offset: number, inserted: string): string {
  return splice(text, offset, offset, inserted.replaceAll("\n", lineEndOf(text)));
}

/** The inverse of `insert`: the statement goes with its mark and its spacing. A person's comments stay. */
function removeStatement(text: string, statement: Statement): string {
  const ownLine = startOfLine(text, statement.start);
  const lineAbove = ownLine > 0 ? startOfLine(text, ownLine - 1) : 0;
  const start = text.startsWith(`# ${MARK_PREFIX}`, lineAbove) ? lineAbove : ownLine;
  const end = endOfLine(text, statement.end);
  const comments = [...statement.comments, text.slice(statement.end, end).trim()].filter(Boolean);
  if (comments.length > 0) return splice(text, start, end, comments.join(lineEndOf(text)));

  const isFirst = /^(#:.*\r?\n)?$/.test(text.slice(0, start));
  if (isFirst) return splice(text, start, end + (/^(\r?\n){0,2}/.exec(text.slice(end, end + 4))?.[0].length ?? 0));
  const spacing = statement.kind === "table" ? /(\r?\n){1,2}$/ : /\r?\n$/;
  return splice(text, start - (spacing.exec(text.slice(Math.max(0, start - 4), start))?.[0].length ?? 0), end);
}
