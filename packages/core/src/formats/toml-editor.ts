import { parse, TomlError } from "smol-toml";
import { type Data, type DataPath, isMap } from "../data.ts";
import { failNesting } from "../limits.ts";
import { endOfLine, lineEndOf, splice, startOfLine } from "../project/text.ts";
import type { DataEditor } from "./data-editor.ts";
import { MARK_PREFIX, markFor } from "./mark.ts";
import { printKey, printPairs, printValue } from "./print-toml.ts";
import { failSharedSyntax } from "./syntax-error.ts";
import { removeInline, setInline } from "./toml-inline.ts";
import { findStatements, leadsTo, type Statement } from "./toml-statements.ts";

export const tomlEditor: DataEditor = {
  empty: "",

  parse(text, path) {
    try {
      return read(text);
    } catch (error) {
      if (error instanceof RangeError) failNesting({ path });
      if (!(error instanceof TomlError)) throw error;
      const reason = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "") ?? "";
      failSharedSyntax({ path, line: error.line, column: error.column }, "TOML", reason);
    }
  },

  set(text, path, value, source) {
    const statements = findStatements(text, readKey);
    const holder = statements.find((statement) => statement.kind === "pair" && leadsTo(statement.path, path));
    if (holder?.path.length === path.length) return replaceValue(text, holder, value);
    if (holder) return setInline(text, holder.valueStart, path.slice(holder.path.length), value, readKey);
    if (typeof path.at(-1) === "number") {
      // A list written as `[[tables]]` is left as it is, and the caller's check then refuses the edit.
      const isNew = !statements.some((statement) => leadsTo(path.slice(0, -1), statement.path));
      return isNew ? tomlEditor.set(text, path.slice(0, -1), [value], source) : text;
    }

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
    if (holder && holder.path.length < path.length) {
      return removeInline(text, holder.valueStart, path.slice(holder.path.length), readKey);
    }
    const header = holder?.table && wasAddedFor(holder, holder.table, statements) ? [holder.table] : [];
    return [...header, ...statements.filter((statement) => leadsTo(path, statement.path))].reduceRight(
      removeStatement,
      text,
    );
  },
};

function read(text: string): Data {
  return withoutBigInts(parse(text.replaceAll("\r\n", "\n"), { integersAsBigInt: "asNeeded" }));
}

/** TOML's integers have 64 bits. Rounding one is harmless, since a person's values are compared but never printed. */
function withoutBigInts(value: unknown): Data {
  if (typeof value === "bigint") return Number(value);
  if (Array.isArray(value)) return value.map(withoutBigInts);
  if (!isMap(value)) return value as Data;
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, withoutBigInts(child)]));
}

function readKey(key: string): string[] {
  if (/^[\w.\s-]+$/.test(key)) return key.split(".").map((step) => step.trim());
  const stepsOf = (data: Data | undefined): string[] =>
    isMap(data) ? Object.entries(data).flatMap(([step, child]) => [step, ...stepsOf(child)]) : [];
  return stepsOf(read(`${key} = 0`));
}

/** A table that exists through an earlier subtable needs its header only for the sake of this pair. */
function wasAddedFor(pair: Statement, table: Statement, statements: Statement[]): boolean {
  return (
    statements.every((other) => other === pair || other.table !== table) &&
    statements.some((other) => other.start < table.start && leadsTo(table.path, other.path))
  );
}

function replaceValue(text: string, pair: Statement, value: Data): string {
  const replaced = insertAt(splice(text, pair.valueStart, pair.end), pair.valueStart, printValue(value));
  return insertAt(replaced, pair.start, pair.comments.map((comment) => `${comment}\n`).join(""));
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
