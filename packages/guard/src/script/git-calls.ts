import type { Part } from "@bylaw/execpolicy/decide";
import { runProgram } from "./system.ts";

export interface GitCall {
  /** Such as `commit`. */
  command: string;
  args: string[];
}

const TAKES_A_VALUE = /^(-[Cc]|--(git-dir|work-tree|namespace|config-env|attr-source))$/;

export function gitCallsIn(parts: Part[]): GitCall[] {
  return parts.flatMap(({ words: [program = "", ...words] }) => {
    if (!/(^|[\\/])git(\.exe)?$/i.test(program)) return [];
    const at = words.findIndex((word, index) => !word.startsWith("-") && !TAKES_A_VALUE.test(words[index - 1] ?? ""));
    return at === -1 ? [] : { command: words[at] ?? "", args: words.slice(at + 1) };
  });
}

/** What git prints, or undefined if it fails. */
export function askGit(cwd: string, args: string[]): string | undefined {
  const { status, stdout } = runProgram("git", args, { cwd });
  return status === 0 ? stdout : undefined;
}
