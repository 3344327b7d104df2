import { BylawError, type DataMap, type Notice } from "@bylaw/core";
import { formatNotices } from "./print/notices.ts";

export interface CommonOptions {
  root?: string;
  json?: boolean;
  trust?: boolean;
  /** From the library: consent that is not stored, and settings that win over every file. */
  trustOnce?: boolean;
  overrides?: DataMap;
}

/** What a command has to say, in both of its forms. */
export interface Outcome {
  exitCode?: 0 | 1 | 2;
  /** For stdout under `--json`. The notices are added to it. */
  data: { type: string } & Record<string, unknown>;
  /** For stdout otherwise. */
  text?: string;
  /** Set where stdout is for a program even without `--json`. */
  isAlwaysJson?: boolean;
  /** Set where `text` is itself the JSON document, in a shape that is not ours. */
  isTextJson?: boolean;
  /** Set where a person's answer at a prompt led to this. */
  wasAsked?: boolean;
  notices?: Notice[];
}

export function refuse(code: string, message: string, hint: string): never {
  throw new BylawError([{ code, level: "error", message, hint }]);
}

export async function attempt(command: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await command();
  } catch (error) {
    return {
      exitCode: 1,
      data: { type: "error" },
      notices: error instanceof BylawError ? error.notices : [unexpected(error)],
    };
  }
}

function unexpected(error: unknown): Notice {
  const { message = String(error), stack } = error instanceof Error ? error : {};
  const hint = process.env.BYLAW_DEBUG ? stack : "This is a fault in Bylaw. BYLAW_DEBUG=1 shows where it happened.";
  return { code: "internal", level: "error", message, hint };
}

export function print(
  { data, text, isAlwaysJson, isTextJson, notices = [] }: Outcome,
  options: CommonOptions,
  indent = 2,
): void {
  if (!options.json && notices.length > 0) process.stderr.write(`${formatNotices(notices)}\n${text ? "\n" : ""}`);
  if ((options.json || isAlwaysJson) && !isTextJson)
    process.stdout.write(`${JSON.stringify(isAlwaysJson ? data : { ...data, notices }, null, indent)}\n`);
  else if (text) process.stdout.write(`${text}\n`);
}

export async function finish(options: CommonOptions, command: () => Promise<Outcome>): Promise<void> {
  const outcome = await attempt(command);
  print(outcome, options, outcome.data.type === "watch" ? 0 : 2);
  process.exitCode = outcome.exitCode ?? 0;
}
