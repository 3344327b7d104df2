import { posix } from "node:path";
import { withoutCode, withoutComments } from "../audit/prose.ts";
import { leavesFolder, parentOf } from "../project/paths.ts";
import { lineAt, lineFinder } from "../project/text.ts";
import type { Fault } from "./loaded.ts";
import type { MarkdownFile } from "./read-markdown.ts";
import type { Session } from "./session.ts";

export interface ImportRules {
  /** How many imports deep the client goes. */
  depth: number;
  /** Does it drop a file outside the folder in which it starts? */
  withinCwd?: boolean;
  /** Does it parse the Markdown, and so find an import in emphasis and none in a comment? */
  parsesMarkdown?: boolean;
}

const IMPORT = /(?<=^|\s)@((?:\\ |\S)+)/g;
/** Most words with an `@` are packages, people or decorators. */
const LOOKS_LIKE_FILE = /^\.\.?\/|^[\w./-]+\.(md|mdc|mdx|markdown|txt)$/i;

/** The files that `@path` brings into a file. An import that brings nothing gets a notice. */
export function importsOf(
  session: Session,
  file: MarkdownFile,
  { withinCwd, parsesMarkdown }: ImportRules,
  isAtStart: boolean,
) {
  const { files, situation } = session;
  if (!file.body.includes("@")) return [];
  const prose = parsesMarkdown ? withoutCode(withoutComments(file.body)).replaceAll("*", " ") : withoutCode(file.body);
  const lineInBody = lineFinder(prose);
  const linesAbove = lineAt(file.text, file.text.length - file.body.length) - 1;

  return [...prose.matchAll(IMPORT)].flatMap(({ 1: word = "", index }): string[] => {
    // The punctuation that ends a sentence is no part of the name.
    const written = word.replace(/#.*|[.,;:!?)]{1,8}$/, "").replaceAll("\\ ", " ");
    const drop = (code: string, fault: Fault, level?: "info") => {
      session.warn(code, { path: file.path, line: linesAbove + lineInBody(index) }, fault, level);
      return [];
    };
    const path = posix.join(parentOf(file.realPath), written);
    if (/^~?\//.test(written) || leavesFolder(path)) {
      const hint = "Move the file into the project if the whole team needs it.";
      const isFile = /\.\w+$/.test(written);
      return isFile
        ? drop("outside-project", [`may import @${written}, which the audit does not read`, hint], "info")
        : [];
    }
    if (files.markdown(path)) {
      if (!withinCwd || !situation.cwd || path.startsWith(`${situation.cwd}/`)) return [path];
      const message = `does not import @${written} unasked, since it is outside the folder where it starts`;
      return isAtStart ? drop("dead-import", [message, "Put the text itself here, or in a rule."]) : [];
    }
    if (!LOOKS_LIKE_FILE.test(written) || files.exists(path) || files.isIgnored(path)) return [];
    const hint = files.exists(written)
      ? `An import is relative to its file: write @${posix.relative(`/${parentOf(file.realPath)}`, `/${written}`)}.`
      : "Mend the path, or remove the import.";
    return drop("dead-import", [`finds no file for @${written}`, hint]);
  });
}
