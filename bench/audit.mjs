// Times `bylaw audit` on generated projects and in a wide repository. Usage: node bench/audit.mjs [ROUNDS]
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeRun, medians, milliseconds, printTable } from "./measure.mjs";
import { writeWorkload } from "./workload.mjs";

const MOST_GROWTH = 12;
const rounds = Number(process.argv[2] ?? 7);
const scratch = mkdtempSync(join(tmpdir(), "bylaw-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const env = { PATH: process.env.PATH, HOME: scratch };
const bylaw = [process.execPath, fileURLToPath(new URL("../packages/cli/bin/bylaw.js", import.meta.url))];

/** `--strict` also holds each project to having no warning. */
function auditOf(size, folders = 0) {
  const cwd = mkdtempSync(join(scratch, "project-"));
  writeWorkload("bylaw", size, cwd);
  milliseconds([...bylaw, "generate"], { cwd, env });
  for (let index = 0; index < folders; index++) {
    const folder = join(cwd, `packages/p${index % 100}/d${index}`);
    mkdirSync(folder, { recursive: true });
    for (const name of "abcde") writeFileSync(join(folder, `${name}.ts`), "");
  }
  return () => milliseconds([...bylaw, "audit", "--strict"], { cwd, env });
}

const { floor, ...times } = medians(
  {
    floor: () => milliseconds([process.execPath, "-e", "0"], { env }),
    Usual: auditOf("usual"),
    Large: auditOf("large"),
    "Usual, among 50,000 files in 10,000 folders": auditOf("usual", 10_000),
  },
  rounds,
);

const rows = Object.entries(times).map(([name, time]) => [name, `${time.toFixed(0)} ms`, (time / floor).toFixed(1)]);
printTable(["Project", "Time", "÷ `node -e 0`"], rows);
console.log(`\n${describeRun(rounds)}`);
if (times.Large > MOST_GROWTH * times.Usual) {
  console.error(`Ten times the project may take ${MOST_GROWTH} times as long.`);
  process.exitCode = 1;
}
