// Times one call of the guard with 1,000 rules beside `node -e 0`. Usage: node bench/guard.mjs [ROUNDS]
import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeRun, medians, milliseconds, printTable } from "./measure.mjs";

const MOST = { ratio: 1.4, bytes: 200_000 };
const rounds = Number(process.argv[2] ?? 61);
const cwd = mkdtempSync(join(tmpdir(), "bylaw-bench-"));
process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));
const env = { PATH: process.env.PATH, HOME: cwd };

mkdirSync(join(cwd, ".bylaw/policy"), { recursive: true });
writeFileSync(join(cwd, ".bylaw/bylaw.yaml"), "version: 1\ntargets: [copilot]\nfiles: { unreadable: [.env] }\n");
writeFileSync(
  join(cwd, ".bylaw/policy/many.rules"),
  `prefix_rule(["git", "push"], "forbidden")
for n in range(999):
    prefix_rule(["tool-%d" % (n % 100), "verb-%d" % n], "forbidden", justification = "Reason %d" % n)
`,
);
const bylaw = fileURLToPath(new URL("../packages/cli/bin/bylaw.js", import.meta.url));
milliseconds([process.execPath, bylaw, "generate"], { cwd, env });

const script = join(cwd, ".bylaw/guard/guard.cjs");
const call = (command) => () => {
  const input = JSON.stringify({ tool_name: "Bash", tool_input: { command }, cwd });
  return milliseconds([process.execPath, script, "copilot"], { cwd, env, input });
};
const refused = call("npm test && git -C app push origin");
const { floor, ...times } = medians(
  {
    floor: () => milliseconds([process.execPath, "-e", "0"], { cwd, env }),
    "The first call in a checkout": () => {
      rmSync(join(cwd, ".bylaw/local"), { recursive: true });
      return refused();
    },
    "A refused line": refused,
    "A harmless line": call("git status --short && cat README.md | head -n 5"),
  },
  rounds,
);

const rows = Object.entries(times).map(([name, time]) => [name, `${time.toFixed(1)} ms`, (time / floor).toFixed(2)]);
printTable(["Case", "Time", "÷ `node -e 0`"], rows);
const { size } = statSync(script);
console.log(`\nThe script is ${Math.round(size / 1000)} KB. ${describeRun(rounds)}`);
if (size >= MOST.bytes || rows.slice(1).some(([, , ratio]) => ratio > MOST.ratio)) {
  console.error(
    `A call may take ${MOST.ratio} times as long as Node's start, and the script may be ${MOST.bytes} bytes.`,
  );
  process.exitCode = 1;
}
