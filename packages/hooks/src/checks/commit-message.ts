import { existsSync, readFileSync } from "node:fs";
import { cleanText } from "@bylaw/core";
import { askGit } from "../git/repository.ts";
import { refuse } from "../refuse.ts";
import type { Check, Finding, OptionsOf, Run } from "../run/check.ts";

const WRITTEN_BY_GIT = /^(Merge |Revert "|Reapply "|(fixup|squash|amend)! )/;
const CONVENTIONAL = /^([\w-]+)(\([^()]+\))?!?: \S/;

export const commitMessage = ({ maxLength, types }: OptionsOf<"commitMessage">): Check => ({
  stages: ["commit-msg"],
  inspect(run) {
    const { path, lines } = messageOf(run);
    const configured = askGit(run.repository, ["config", "core.commentChar"]);
    const comment = configured && configured !== "auto" ? configured : "#";
    const scissors = lines.findIndex((line) => line.startsWith(`${comment} ------------------------ >8`));
    const index = lines.findIndex((line) => line.trim() !== "" && !line.startsWith(comment));
    const subject = scissors !== -1 && index > scissors ? undefined : lines[index]?.trimEnd();
    // Git itself refuses an empty message.
    if (subject === undefined || WRITTEN_BY_GIT.test(subject)) return [];

    const findings: Finding[] = [];
    const report = (message: string, hint: string) => findings.push({ path, line: index + 1, message, hint });
    const type = CONVENTIONAL.exec(subject)?.[1];
    if (!type || !types.includes(type)) {
      const message = type ? `"${type}" is not a type of commit here` : "this is not a Conventional Commit";
      report(message, `Start it as "TYPE: summary" or "TYPE(scope): summary", with one of: ${types.join(", ")}.`);
    }
    const { length } = [...subject];
    if (length > maxLength)
      report(
        `the first line has ${length} characters, and the limit is ${maxLength}`,
        "Move the detail below an empty line.",
      );
    return findings;
  },
});

function messageOf({ repository, options: { args: [path] = [], allFiles } }: Run): { path?: string; lines: string[] } {
  if (path && existsSync(path)) return { path, lines: cleanText(readFileSync(path)).split("\n") };
  if (!path && allFiles)
    return { lines: [askGit(repository, ["log", "-1", "--no-show-signature", "--format=%s"]) ?? ""] };
  const hint = "Name the file that holds the message, or pass --all-files to check the last commit.";
  refuse({ code: "usage", message: path ? `there is no file ${path}` : "commit-msg was given no file", hint });
}
