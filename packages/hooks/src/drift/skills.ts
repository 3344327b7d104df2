import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { cleanText, type Source } from "@bylaw/core";
import { proseLines } from "../checks/markdown-prose.ts";
import { indexedFiles } from "../git/files.ts";
import type { Repository } from "../git/repository.ts";
import type { Finding } from "../run/check.ts";
import type { Snapshot } from "./snapshot.ts";

const LONGEST_DESCRIPTION = 1024;
const LINK = /\]\(\s*(?:<([^<>]+)>|([^\s()]+))[^()]*\)|^ {0,3}\[[^\]^]+\]: +(\S+)(?: +".*")? *$/g;
/** An address, an anchor, a path from somewhere else, or one with a blank to fill in. */
const NOT_A_FILE = /^([a-z][\w+.-]*:|[#/~]|www\.)|[{}$<>*]|^[^./]*$|^\.+$/i;

/** What is wrong in each skill that does not stop it from being generated, by the skill's folder. */
export function inspectSkills(source: Source, repository: Repository, snapshot: Snapshot): Record<string, Finding[]> {
  const skills = new Map(source.team.flatMap(({ config }) => config.skills.map((skill) => [skill.source.path, skill])));
  const isStaged = (path: string) => {
    if (existsSync(join(snapshot.top, path))) return true;
    if (path.startsWith("../")) return false;
    snapshot.places.add(path);
    return indexedFiles(repository, [path]).length > 0;
  };

  // A remote layer's skill is not in this repository, and no commit can mend it.
  const isRemote = (file: string) =>
    source.allLayers.some(({ folder, remote }) => remote && file.startsWith(`${folder}/`));
  const flaws = [...skills]
    .filter(([file]) => !isRemote(file))
    .map(([file, { description }]): [string, Finding[]] => {
      const path = posix.join(repository.prefix, file);
      const folder = `${posix.dirname(path)}/`;
      const text = cleanText(readFileSync(join(snapshot.top, path)));
      const findings: Finding[] = source.notices
        .filter(
          (notice) =>
            notice.path === file && notice.code === "skill-name" && !source.ignoreNotices.includes(notice.code),
        )
        .map(({ line, message, hint }) => ({ path, line, message, hint }));
      if (description.length > LONGEST_DESCRIPTION) {
        const line = text.split("\n").findIndex((each) => each.startsWith("description")) + 1;
        findings.push({
          path,
          line,
          message: `the description is longer than ${LONGEST_DESCRIPTION} characters`,
          hint: "Shorten it.",
        });
      }
      for (const { line, to } of linksIn(text)) {
        // Agents also follow a path from the project's root.
        if ([folder, repository.prefix].some((base) => isStaged(posix.join(base, to)))) continue;
        findings.push({
          path,
          line,
          message: `this links to ${to}, which is not staged`,
          hint: "Stage the file, or mend the link.",
        });
      }
      return [folder, findings];
    });
  return Object.fromEntries(flaws.filter(([, findings]) => findings.length > 0));
}

function linksIn(markdown: string): { line: number; to: string }[] {
  return proseLines(markdown).flatMap((text, index) =>
    [...text.replace(/(`+)[^`].*?\1/g, "").matchAll(LINK)]
      .map(([, bracketed, bare, defined]) => decoded((bracketed ?? bare ?? defined ?? "").replace(/(?!^)[#?].*/, "")))
      .filter((to) => !NOT_A_FILE.test(to))
      .map((to) => ({ line: index + 1, to })),
  );
}

function decoded(link: string): string {
  try {
    return decodeURIComponent(link).replaceAll("\0", "");
  } catch {
    return link;
  }
}
