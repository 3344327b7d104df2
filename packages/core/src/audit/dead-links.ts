import { existsSync } from "node:fs";
import { posix } from "node:path";
import type { ProjectFiles } from "../loads/project-files.ts";
import type { MarkdownFile } from "../loads/read-markdown.ts";
import { collectErrors, type Notice } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { isPlainPath, parentOf } from "../project/paths.ts";
import { lineFinder } from "../project/text.ts";
import { withoutCode, withoutComments } from "./prose.ts";

const LINK =
  /\]\((?:<([^<>\n]{1,500})>|([^()\s]{1,500})(?: +"[^"\n]{0,200}")?)\)|^ {0,3}\[[^\]^\n]{1,200}\]: +(\S+)$/gm;
/** An address, or a blank for the reader to fill in. */
const NOT_A_PATH = /^([a-z][\w+.-]*:|\/\/|~|www\.)|[{}<>$*|…@]|\.\.\.|(^|\/)path\/to\/|^[^/.]*$/i;

/** Markdown links to files that are not there. */
export function deadLinks(files: ProjectFiles, { path, text }: MarkdownFile): Notice[] {
  if (!/\.mdc?$|rules$/.test(path) || !/\][(:]/.test(text)) return [];
  const lineAt = lineFinder(text);
  return [...withoutCode(withoutComments(text)).matchAll(LINK)].flatMap((link): Notice[] => {
    const written = (link[1] ?? link[2] ?? link[3] ?? "")
      .replace(/^mdc:/, "/")
      .replace(/[#?].*|(?<=\.\w+):\d[\d:-]*$/, "");
    if (NOT_A_PATH.test(written)) return [];
    // Agents follow a link from the project root as readily as from its file.
    const candidates = [parentOf(path), "."]
      .flatMap((folder) => [written, unescapeUrl(written)].map((name) => posix.join(folder || ".", name)))
      .map((candidate) => candidate.replace(/\/$/, ""));
    const [nearest = ""] = candidates;
    const isThere = (candidate: string) =>
      isPlainPath(candidate) &&
      (files.exists(candidate) || files.realPath(candidate) === undefined || files.isIgnored(candidate));
    if (!isPlainPath(nearest) || candidates.some(isThere)) return [];
    const message = `the link to ${written} leads to no file`;
    return [
      {
        code: "dead-link",
        level: "warning",
        path,
        line: lineAt(link.index),
        message,
        hint: "Mend the path, or remove the link.",
      },
    ];
  });
}

function unescapeUrl(url: string): string {
  try {
    return decodeURI(url);
  } catch {
    return url;
  }
}

/** A scan knows only that it could not read a path. The disk tells a dead symbolic link from one that leaves. */
export function explainUnread(disk: Disk, notice: Notice): Notice {
  const { code, path } = notice;
  if (code !== "unreadable-file" || path === undefined || !isPlainPath(path)) return notice;
  if (!existsSync(disk.absolute(path))) {
    return { ...notice, code: "dead-link", message: "this symbolic link leads to no file", hint: "Mend or remove it." };
  }
  if (collectErrors([], () => disk.resolve(path)) !== undefined) return notice;
  const message = "this symbolic link leads out of the project, where the audit does not read";
  return {
    ...notice,
    code: "outside-project",
    level: "info",
    message,
    hint: "Agents follow it, so check it yourself.",
  };
}
