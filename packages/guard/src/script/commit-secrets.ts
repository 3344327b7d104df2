import { lstatSync, readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { type CompiledGlob, findSecrets, matcherOf } from "@bylaw/core/git-checks";
import type { Part } from "@bylaw/execpolicy/decide";
import { askGit, type GitCall, gitCallsIn } from "./git-calls.ts";

const LARGEST_FILE = 2 ** 26;
const LISTED = 10;

/** The options of `git commit` whose value is the next word, and so no path. */
const TAKES_A_VALUE = /^(-[a-zA-Z]*[mFCct]|--(message|file|author|date|fixup|squash|trailer|template|cleanup))$/;

/** A line for each secret in what is staged, in what the line is about to stage, or in the line itself. */
export function findSecretsToCommit(
  line: string,
  parts: Part[],
  { root, cwd, exclude }: { root: string; cwd: string; exclude: CompiledGlob[] },
): string[] {
  const top = askGit(cwd, ["rev-parse", "--show-toplevel"])?.trimEnd();
  const texts = new Map<string, string>(top ? stagedAdditions(top) : []);
  // After a change of folder, the line's paths count from somewhere else.
  const wanders = parts.some(({ words }) => /^(cd|pushd)$/.test(words[0] ?? "") || words[1] === "-C");
  for (const call of top ? gitCallsIn(parts) : []) {
    for (const path of pathsStagedBy(call, cwd, wanders)) texts.set(path, textAt(resolve(top ?? "", path)));
  }
  const isExcluded = matcherOf(exclude);
  const inFiles = [...texts]
    .filter(([path]) => !isExcluded(relative(root, resolve(top ?? "", path)).replaceAll("\\", "/")))
    .flatMap(([path, text]) =>
      findSecrets({ text, isBinary: false }).map((found) => ({ ...found, place: `${path}:${found.line}` })),
    );
  const inLine = findSecrets({ text: line, isBinary: true }).map((found) => ({ ...found, place: "The command" }));
  const all = [...inFiles, ...inLine].slice(0, LISTED);
  return [...all.map(({ place, message }) => `${place}: ${message}.`), ...all.slice(0, 1).map(({ hint }) => hint)];
}

/** Each staged file with only its added lines, at their own numbers. One git call serves any number of files. */
function stagedAdditions(top: string): [string, string][] {
  const options = [
    "--unified=0",
    "--text",
    "--no-color",
    "--no-ext-diff",
    "--no-textconv",
    "--no-renames",
    "--no-prefix",
  ];
  const diff = askGit(top, ["-c", "core.quotePath=false", "diff", "--cached", ...options]) ?? "";
  return diff.split(/(?:^|\n)diff --git /).flatMap((section): [string, string][] => {
    const [header = "", ...hunks] = section.split("\n@@ ");
    const path = /\n\+\+\+ (.+?)\t?$/.exec(header)?.[1];
    const lines: string[] = [];
    for (const hunk of hunks) {
      let at = Number(/\+(\d+)/.exec(hunk)?.[1]) - 1;
      for (const added of hunk.split("\n")) if (added.startsWith("+")) lines[at++] = added.slice(1);
    }
    return path ? [[path, plain(lines.join("\n"))]] : [];
  });
}

/** The agent's hook runs before the whole line, so `git add . && git commit` has staged nothing yet. */
function pathsStagedBy({ command, args }: GitCall, cwd: string, wanders: boolean): string[] {
  const isCommit = command === "commit";
  if (!isCommit && command !== "add" && command !== "stage") return [];
  const own = args.filter((_, index) => !isCommit || !TAKES_A_VALUE.test(args[index - 1] ?? ""));
  const has = (option: RegExp) => own.some((word) => option.test(word));
  const operands = own.filter((word) => !word.startsWith("-"));
  if (isCommit && operands.length === 0 && !has(/^(-[^-mFCct]*a|--all$)/)) return [];
  const isForced = has(/^(-[^-]*f|--force$)/);
  const untracked = isCommit || has(/^(-[^-]*u|--update$)/) ? [] : ["--others"];
  const list = (paths: string[], withIgnored: boolean) => {
    const options = ["-z", "--full-name", "--modified", ...untracked, ...(withIgnored ? [] : ["--exclude-standard"])];
    return askGit(cwd, ["ls-files", ...options, "--", ...paths]);
  };
  const isKnown = !wanders && operands.length > 0 && !operands.some((word) => /[$`]/.test(word));
  const listed = (isKnown ? list(operands, isForced) : undefined) ?? list([":/"], false);
  return listed?.split("\0").filter(Boolean) ?? [];
}

function textAt(path: string): string {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats?.isFile() && stats.size <= LARGEST_FILE ? plain(readFileSync(path, "latin1")) : "";
}

/** Secrets are ASCII, so without its zero bytes UTF-16 reads like any other text. */
const plain = (text: string) => text.replaceAll("\0", "").replaceAll("\r", "");
