import { type Check, type Content, type Finding, lineCounter } from "../run/check.ts";
import { PRIVATE_KEY, SECRET_FORMATS } from "./secret-formats.ts";

const TOKEN = SECRET_FORMATS.map(([, { source }]) => `(${source})`).join("|");
/** Within a longer run of base64, as in an image or a checksum, a prefix is chance. `\n` is the escape in a string. */
const ANY_SECRET = new RegExp(`(?:${TOKEN})(?![A-Za-z0-9])|${PRIVATE_KEY.source}`, "g");
const RUNS_ON = /(?<!\\)[A-Za-z0-9+]$/;

const PLACEHOLDER = /EXAMPLE|[Ee]xample|x{8}|X{8}|(?:your|YOUR)[_-]/;
/** The key of Azure's storage emulator, which is the same for everyone. */
const PUBLISHED = "AccountKey=Eby8vdM02xNOcqFl";
const ALLOWED = /bylaw[:-] ?allow|gitleaks:allow|pragma: allowlist secret/;

/** How far from a secret its comment may be. It keeps the work on a file of one long line in step with its size. */
const REACH = 4000;

export const secrets = (): Check => ({ stages: ["pre-commit"], reads: () => true, inspectContent: findSecrets });

function findSecrets({ text, isBinary }: Content): Finding[] {
  const lineAt = lineCounter(text);
  const findings: Finding[] = [];
  for (const { 0: secret, index, ...groups } of text.matchAll(ANY_SECRET)) {
    const format = SECRET_FORMATS.find((_, number) => groups[number + 1] !== undefined);
    if (format && RUNS_ON.test(text.slice(Math.max(0, index - 2), index))) continue;
    if (PLACEHOLDER.test(format ? secret : secret.slice(-32)) || secret.startsWith(PUBLISHED)) continue;
    const [before = "", above = ""] = text
      .slice(Math.max(0, index - REACH), index)
      .split("\n")
      .reverse();
    const [after] = text.slice(index, index + REACH).split("\n", 1);
    // The first line of a key in a file of its own has no room for a comment.
    if (ALLOWED.test(before + after) || (!format && ALLOWED.test(above))) continue;
    findings.push({
      line: isBinary ? undefined : lineAt(index),
      message: `this looks like ${format?.[0] ?? "a private key"}`,
      hint: 'Take it out, and replace it if it is real. If it is harmless, add the comment "bylaw:allow-secret" to the line.',
    });
  }
  return findings;
}
