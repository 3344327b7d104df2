import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { checkCommand, loadPolicy, printRule } from "../packages/execpolicy/src/index.ts";
import { installedClients } from "./driver/install.ts";
import { startIsolated } from "./driver/isolation.ts";
import { generatePairs, type Pair } from "./policy-generator.ts";
import { requireIsolation } from "./scenario.ts";

requireIsolation();

const SEED = Number(process.env.BYLAW_SEED ?? 1);
const RUNNER = fileURLToPath(new URL("programs/codex-check.mjs", import.meta.url));

/** The binary itself: its npm launcher would start Node a thousand times. */
function codexBinary() {
  const vendor = join(installedClients(), `@openai/codex-linux-${process.arch}/vendor`);
  return join(vendor, readdirSync(vendor)[0], "bin/codex");
}

/** What Codex and this package each print for each pair, or "refused". */
async function answers(pairs: Pair[]) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "bylaw-execpolicy-")));
  onTestFinished(() => rmSync(home, { recursive: true, force: true }));
  mkdirSync(join(home, ".codex"));
  const runs = pairs.map(({ files, command, resolve }, pair) => {
    const rules = files.flatMap((text, index) => {
      writeFileSync(join(home, `${pair}-${index}.rules`), text);
      return ["--rules", `${pair}-${index}.rules`];
    });
    return [...rules, ...(resolve ? ["--resolve-host-executables"] : []), "--", ...command];
  });
  const options = { cwd: home, env: { HOME: home }, socket: "unused", seconds: 280 };
  const child = startIsolated([process.execPath, RUNNER, codexBinary()], options);
  child.stdin.end(JSON.stringify(runs));
  const results = await json(child.stdout);

  return pairs.map((pair, index) => {
    const { status, stdout, stderr } = results[index];
    const refused = status === 1 && stderr.includes("failed to parse policy");
    const { policy, errors } = loadPolicy(pair.files.map((text) => ({ file: "policy.rules", text })));
    const result =
      policy && checkCommand(policy, pair.command, { resolveHostExecutables: pair.resolve, cwd: home, home });
    return {
      ...pair,
      codex: refused ? "refused" : stdout.trim(),
      ours: JSON.stringify(result) ?? "refused",
      stderr,
      errors,
    };
  });
}

test("agrees with codex execpolicy check on 1,000 generated pairs", { timeout: 300_000 }, async () => {
  const all = await answers(generatePairs(SEED, 1000));
  expect(all.filter(({ codex, ours }) => codex !== ours).slice(0, 3)).toEqual([]);

  // Agreement means little unless every kind of answer is common.
  const count = (text: string) => all.filter(({ codex }) => codex.includes(text)).length;
  for (const text of ["refused", "[]}", '"allow"}', '"prompt"}', '"forbidden"}', "resolvedProgram", "justification"]) {
    expect(count(text), text).toBeGreaterThan(30);
  }
  expect(count("refused")).toBeLessThan(400);
});

test("Codex reads a printed rule as the words it was given", async () => {
  const words = [
    'a"b',
    "back\\slash\\",
    "line\nbreak\r",
    "\t\x07\x7f",
    "é😀\u202e\u{e0041}",
    '"]); fail("x',
    "{x} %s #",
  ];
  const files = [printRule({ pattern: ["tool", ...words], decision: "prompt", justification: words.join(" ") })];
  const [{ codex }] = await answers([{ files, command: ["tool", ...words], resolve: false }]);
  expect(JSON.parse(codex).matchedRules).toEqual([
    { prefixRuleMatch: { matchedPrefix: ["tool", ...words], decision: "prompt", justification: words.join(" ") } },
  ]);
});
