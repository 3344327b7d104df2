import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { compilePolicy, decideLine } from "../index.ts";

const quote = (text) => `'${text.replaceAll("'", "'\\''")}'`;
const doubleQuote = (text) => `"${text.replace(/["$`\\]/g, "\\$&")}"`;

const program = fc.constantFrom("stub", "'stub'", "st\\ub", 's"t"ub', "./stub", "$'\\x73tub'");
const verb = fc.oneof(
  fc.constantFrom(
    "push",
    '"push"',
    "p'us'h",
    "pu\\sh",
    "{push,x}",
    "pu{s,t}h",
    "$'pu\\163h'",
    "$(echo push)",
    "-v push",
  ),
  fc.constantFrom("pull", "'push x'", "x push", "{x,push}", "pushx", "'{push,x}'", '""', "\\ push", "#push\n:"),
);

/** Ways to run a command, given it as words. */
const PREFIXES = [
  "",
  "",
  "A=1 ",
  "env A=1 ",
  "command ",
  "nohup ",
  "timeout 9 ",
  "nice -n 1 ",
  "2>&1 ",
  "echo ",
  "command -v ",
];

/** Ways to run a line, then ways to only mention it. `n` keeps nested names apart. */
const FORMS = [
  (line) => `true && { ${line}\n}`,
  (line) => `( ${line}\n) | cat`,
  (line) => `: "$( ${line}\n)"`,
  (line) => `cat <( ${line}\n)`,
  (line) => `if true; then ${line}\nfi`,
  (line) => `for i in 1 2; do ${line}\ndone`,
  (line) => `case a in a) ${line}\n;; esac`,
  (line, n) => `f${n}() { ${line}\n}; f${n}`,
  (line) => `eval ${quote(line)}`,
  (line) => `bash -c ${doubleQuote(line)}`,
  (line) => `env bash -uc ${quote(line)} name`,
  (line) => `bash <<< ${quote(line)}`,
  (line, n) => `bash <<'E${n}'\n${line}\nE${n}\n:`,
  (line) => `printf '%s\\n' ${quote(line)} | bash`,
  (line) => `source <(echo ${quote(line)})`,
  (line) => `echo x | xargs bash -c ${quote(line)}`,
  (line) => `find . -maxdepth 0 -exec bash -c ${quote(line)} \\;`,
  (line, n) => `V${n}=${quote(line)}; eval "$V${n}"`,
  (line) => `(trap ${quote(line)} EXIT)`,
  (line) => `echo ${doubleQuote(line)}`,
  (line, n) => `cat <<'E${n}'\n${line}\nE${n}\n:`,
  (line) => `bash -c : ${quote(line)}`,
];

const lines = fc
  .tuple(fc.constantFrom(...PREFIXES), program, verb, fc.array(fc.constantFrom(...FORMS), { maxLength: 3 }))
  .map(([prefix, name, words, forms]) => forms.reduce((line, form, n) => form(line, n), `${prefix}${name} ${words}`));

// The lines need bash 4 and GNU's tools.
test.runIf(process.platform === "linux")("a line is forbidden exactly when bash would run the command", () => {
  const folder = mkdtempSync(join(tmpdir(), "bylaw-bash-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const record = join(folder, "record");
  writeFileSync(join(folder, "stub"), '#!/bin/sh\n[ "$1" = -v ] && shift\necho "<$1>" >> record\n', { mode: 0o755 });
  const policy = compilePolicy({ rules: [{ pattern: ["stub", "push"], decision: "forbidden" }] });

  const results = fc.sample(lines, { seed: 1, numRuns: 400 }).map((line) => {
    writeFileSync(record, "");
    spawnSync("bash", ["-c", line], { cwd: folder, env: { PATH: `${folder}:/usr/bin:/bin` }, stdio: "ignore" });
    const expected = readFileSync(record, "utf8").includes("<push>") ? "forbidden" : undefined;
    return { line, expected, actual: decideLine(policy, line).decision };
  });
  expect(results.filter(({ expected, actual }) => expected !== actual)).toEqual([]);
  expect(results.filter(({ expected }) => expected).length).toBeGreaterThan(100);
  expect(results.filter(({ expected }) => !expected).length).toBeGreaterThan(100);
});
