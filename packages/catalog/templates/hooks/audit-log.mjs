// Appends a line for each tool call: what it was aimed at, and never a file's content or a tool's output.
import { appendFileSync, existsSync, mkdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { json } from "node:stream/consumers";

const LOCAL = ".bylaw/local";
const LOG = `${LOCAL}/audit.jsonl`;
const MAX_LOG_BYTES = 10 * 1024 * 1024;
const MAX_CHARACTERS = 2000;

/** The first group stays. These are the usual ways to write a secret, not all of them. */
const SECRETS = [
  /(\b(?:bearer|basic) +|authorization: *token +)[^\s"']+/gi,
  /((?:token|secret|passw(?:or)?d|key)\w*["']?(?:=|: *)|--[\w-]*(?:token|secret|password|key) +)(?:"[^"]*"|'[^']*'|[^\s"'&]+)/gi,
  /(:\/\/[^\s:/@]*:)[^\s@/]+(?=@)/g,
  /()\b(?:gh[pousr]_|github_pat_|glpat-|npm_|sk[-_]|xox[a-z]-|AKIA)[\w-]{16,}/g,
];

const redact = (text) => SECRETS.reduce((safe, secret) => safe.replace(secret, "$1[redacted]"), text);

const { session_id: session, tool_name: tool, tool_input: input = {}, cwd } = await json(process.stdin);
const subject = input.command ?? input.file_path ?? input.url ?? input.pattern;
const target = typeof subject === "string" ? redact(subject.slice(0, MAX_CHARACTERS)) : undefined;

mkdirSync(LOCAL, { recursive: true });
if (!existsSync(`${LOCAL}/.gitignore`)) writeFileSync(`${LOCAL}/.gitignore`, "*\n");
if (statSync(LOG, { throwIfNoEntry: false })?.size > MAX_LOG_BYTES) renameSync(LOG, `${LOCAL}/audit.1.jsonl`);
appendFileSync(LOG, `${JSON.stringify({ time: new Date(), session, tool, target, cwd })}\n`, { mode: 0o600 });
