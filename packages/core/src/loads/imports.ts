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
}

const IMPORT = /(?<=^|\s)@((?:\\ |\S)+)/g;
/** Most words with an `@` are packages, people or decorators. */
const LOOKS_LIKE_FILE = /^\.\.?\/|^[\w./-]+\.(md|mdc|mdx|markdown|txt)$/i;

/** The files that `@path` brings into a file. An import that brings nothing gets a notice. */
export function importsOf(session: Session, file: MarkdownFile, { withinCwd }: ImportRules, isAtStart: boolean) {
  const { files, situation } = session;
  if (!file.body.includes("@")) return [];
  const prose = withoutCode(withoutComments(file.body));
  const lineInBody = lineFinder(prose);
  const linesAbove = lineAt(file.text, file.text.length - file.body.length) - 1;

  return [...prose.matchAll(IMPORT)].flatMap(({ 1: word = "", index }): string[] => {
    const written = word.replace(/#.*/, "").replaceAll("\\ ", " ");
    const drop = (code: string, fault: Fault, level?: "info") => {
      session.warn(code, { path: file.path, line: linesAbove + lineInBody(index) }, fault, level);
      return [];
    };
    const resolve = (name: string) => posix.join(parentOf(file.realPath), name);
    const path = resolve(written);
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
    const bare = written.replace(/[.,;:!?)*_]{1,8}$/, "");
    if (bare !== written && files.markdown(resolve(bare))) {
      return drop("dead-import", [
        `takes the punctuation in @${written} for part of the name`,
        "Put a space before it.",
      ]);
    }
    if (!LOOKS_LIKE_FILE.test(bare) || files.exists(resolve(bare)) || files.isIgnored(resolve(bare))) return [];
    const hint = files.exists(bare)
      ? `An import is relative to its file: write @${posix.relative(`/${parentOf(file.realPath)}`, `/${bare}`)}.`
      : "Mend the path, or remove the import.";
    return drop("dead-import", [`finds no file for @${bare}`, hint]);
  });
}
