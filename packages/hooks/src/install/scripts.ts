import { lineEndOf } from "@bylaw/core";
import { prefixesOf } from "../git/repository.ts";
import { shellWord } from "../shell-word.ts";
import type { Stage } from "../stages.ts";

export const MARK = "# managed by bylaw";

/** What a hook calls. A repository can hold several projects, each with entries of its own. */
export interface Caller {
  prefix: string;
  /** Stands in for `bylaw hooks run`. */
  command?: string;
}

/** The name of a project's entries in a runner's config. */
export const entryName = ({ prefix }: Caller) => `bylaw-${prefix}`.replace(/[^\p{L}\p{N}_]+/gu, "-").replace(/-$/, "");

const GONE =
  'echo "bylaw: not found, so this git hook cannot run. Install it with: npm install --save-dev bylaw. Or remove the hook, which is marked managed by bylaw." >&2';

/** POSIX statements that start Bylaw from the top of the repository, and end the shell that they run in. */
export function launch(caller: Caller, stage: Stage): string[] {
  const { prefix, command } = caller;
  if (command) return [`exec ${command} ${stage} "$@"`];
  const programs = (top: string) =>
    prefixesOf(caller)
      .map((folder) => `"${top}/${folder.replace(/["$`\\]/g, "\\$&")}node_modules/.bin"`)
      .join(":");
  const root = prefix && `--root ${shellWord(`./${prefix.slice(0, -1)}`)} `;
  return [
    // One hooks folder serves every branch and worktree, and not each has a source.
    `test -f ${shellWord(`./${prefix}.bylaw/bylaw.yaml`)} || exit 0`,
    `PATH=${programs("$PWD")}:"$PATH"`,
    // A new worktree has installed nothing yet, but the main one has.
    `command -v bylaw >/dev/null || PATH="$PATH":${programs("$(git rev-parse --git-common-dir)/..")}`,
    `command -v bylaw >/dev/null || { ${GONE}; exit 1; }`,
    `exec bylaw hooks run ${stage} ${root}-- "$@"`,
  ];
}

export const openingOf = ({ prefix }: Caller) => `${MARK}: begin${prefix && ` ${JSON.stringify(prefix)}`}`;
const CLOSING = `${MARK}: end`;

/** Lines for a shell script that others share. They leave its variables, arguments and stdin as they were. */
export function blockFor(caller: Caller, stage: Stage, isInHooksFolder = false): string[] {
  // The framework keeps an earlier hook under this name and runs it, beside its own entry for Bylaw.
  const standDown = isInHooksFolder ? ['case "$0" in *.legacy) exit 0 ;; esac'] : [];
  const body = [...standDown, ...launch(caller, stage)].map((line) => `  ${line}`);
  if (stage !== "pre-push") return [openingOf(caller), "(", ...body, ") || exit", CLOSING];
  const replay = ['[ -z "$bylaw_refs" ] || exec <<BYLAW_REFS', "$bylaw_refs", "BYLAW_REFS"];
  return [
    openingOf(caller),
    "bylaw_refs=$(cat)",
    "(",
    ...body,
    ") <<BYLAW_REFS || exit",
    ...replay.slice(1),
    ...replay,
    CLOSING,
  ];
}

/** A shebang, and the line with which husky before version 9 starts the script again. */
const PREAMBLE = /^(#!.*)?([\s\S]*?^\. .*husky\.sh.*)?/m;

/** Puts the block before the script's own commands, any of which may end it. */
export function withBlock(script: string, caller: Caller, block: string[]): string {
  const lineEnd = script.includes("\n") ? lineEndOf(script) : "\n";
  const text = block.join(lineEnd);
  const present = findBlock(script, caller);
  if (present) return script.slice(0, present.start) + text + script.slice(present.end);
  const { length } = PREAMBLE.exec(script)?.[0] ?? "";
  return length > 0 ? script.slice(0, length) + lineEnd + text + script.slice(length) : text + lineEnd + script;
}

export function withoutBlock(script: string, caller: Caller): string {
  const present = findBlock(script, caller);
  if (!present) return script;
  const [before, after] = [script.slice(0, present.start), script.slice(present.end)];
  return before ? before.replace(/\r?\n$/, "") + after : after.replace(/^\r?\n/, "");
}

export function findBlock(script: string, caller: Caller): { start: number; end: number } | undefined {
  const starts = ["\n", "\r\n"].map((lineEnd) => script.indexOf(openingOf(caller) + lineEnd));
  const start = Math.max(...starts);
  const closing = script.indexOf(CLOSING, start);
  return start === -1 || closing === -1 ? undefined : { start, end: closing + CLOSING.length };
}

/** How a script starts that Bylaw made. With nothing else left in it, it can go. */
export const NEW_SCRIPT = `#!/bin/sh\n${MARK}\n`;
export const SCRIPT_MODE = 0o777;

export const isSpent = (script: string) => script.replaceAll("\r", "") === NEW_SCRIPT;
