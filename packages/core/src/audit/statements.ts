import { findBlocks } from "../formats/blocks.ts";
import { MARK_PREFIX } from "../formats/mark.ts";
import type { LoadedText } from "../loads/loaded.ts";
import type { ProjectFiles } from "../loads/project-files.ts";
import type { MarkdownFile } from "../loads/read-markdown.ts";
import { lineAt, lineFinder } from "../project/text.ts";
import { withoutComments, withoutFences } from "./prose.ts";

/** A line of instructions, in a form that is equal wherever it was pasted. */
export interface Statement {
  words: string;
  written: string;
  /** The source file, if Bylaw generated the line. */
  source?: string;
}

const MARK = new RegExp(`^(?:<!--|#) ${MARK_PREFIX}(.+?)\\. Edit it there\\.`, "m");
const known = new WeakMap<LoadedText, Statement[]>();

/** The distinct lines that say something. Headings and code count only where there is nothing else. */
export function statementsIn(files: ProjectFiles, loaded: LoadedText): Statement[] {
  const statements = known.get(loaded) ?? findStatements(files, loaded);
  known.set(loaded, statements);
  return statements;
}

function findStatements(files: ProjectFiles, { path, text }: LoadedText): Statement[] {
  const { text: whole = "", body = "" } = files.markdown(path) ?? {};
  const header = whole.slice(0, whole.length - body.length);
  const sent = text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
  const prose = withoutComments(sent.startsWith(header) ? sent.slice(header.length) : sent);
  const saysSomething = (line: string) => /[\p{L}\p{N}]/u.test(line) && !/^\s*@\S+\s*$/.test(line);
  const sentences = withoutFences(prose)
    .split("\n")
    .filter((line) => saysSomething(line) && !/^#+ /.test(line));
  const lines = sentences.length > 0 || /^@/m.test(prose) ? sentences : prose.split("\n").filter(saysSomething);

  const mark = MARK.exec(whole)?.[1];
  const blocks = findBlocks(whole).blocks;
  const sources = new Map(blocks.flatMap(({ source, content }) => content.split("\n").map((line) => [line, source])));
  const statements = lines.map((written) => {
    const words = written.replace(/^\s*(?:[-*+>]|\d+[.)])\s/, "").replace(/\s+/g, " ");
    return { words: words.trim(), written, source: sources.get(written) ?? mark };
  });
  return [...new Map(statements.map((statement) => [statement.words, statement])).values()];
}

/** The source from which Bylaw generated a line of a Markdown file. */
export function sourceAt({ path, text }: MarkdownFile, line = 1): string | undefined {
  if (!/\.mdc?$/.test(path)) return undefined;
  const lineOfOffset = lineFinder(text);
  const block = findBlocks(text).blocks.find(
    ({ start, end }) => lineOfOffset(start) <= line && line <= lineOfOffset(end),
  );
  return block?.source ?? MARK.exec(text)?.[1];
}

export const lengthOf = (statements: Statement[]) => statements.reduce((sum, { words }) => sum + words.length, 0);

export function lineOf(files: ProjectFiles, path: string, { written }: Statement): number {
  const text = files.markdown(path)?.text ?? "";
  return lineAt(text, text.indexOf(written.trim()));
}
