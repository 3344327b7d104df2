// Times the default pre-commit hook beside `node -e 0`, and counts its git calls. Usage: node bench/pre-commit.mjs [ROUNDS]
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeRun, medians, milliseconds, printTable } from "./measure.mjs";
import { writeWorkload } from "./workload.mjs";

const MOST = 3;
const rounds = Number(process.argv[2] ?? 31);
const home = mkdtempSync(join(tmpdir(), "bylaw-bench-"));
process.on("exit", () => rmSync(home, { recursive: true, force: true }));
const env = { PATH: `${home}:${process.env.PATH}`, HOME: home };
symlinkSync(fileURLToPath(new URL("../packages/cli/bin/bylaw.js", import.meta.url)), join(home, "bylaw"));

/** The usual project, committed, with this many new source files of 200 lines staged. */
function stage(count) {
  const cwd = join(home, `project-${count}`);
  const run = (program, ...args) => execFileSync(program, args, { cwd, env, stdio: "pipe" });
  writeWorkload("bylaw", "usual", cwd);
  run("bylaw", "generate");
  run("git", "init");
  run("git", "add", "--all");
  run("git", "-c", "user.name=Bench", "-c", "user.email=bench@example.com", "commit", "--message", "Start");
  run("bylaw", "hooks", "install");
  mkdirSync(join(cwd, "src"), { recursive: true });
  for (let file = 0; file < count; file++) {
    const lines = Array.from(
      { length: 200 },
      (_, line) => `export const value${line} = compute(${file}, "item ${line}");\n`,
    );
    writeFileSync(join(cwd, `src/file-${file}.ts`), lines.join(""));
  }
  run("git", "add", "--all");
  return cwd;
}

const [few, many] = [stage(20), stage(2000)];
const hook = (cwd, more) => milliseconds([join(cwd, ".git/hooks/pre-commit")], { cwd, env: { ...env, ...more } });
const cases = {
  "20 files": (more) => hook(few, more),
  "2,000 files": (more) => hook(many, more),
  "20 files, after a change to the source or outputs": (more) => {
    rmSync(join(few, ".git/bylaw"), { recursive: true, force: true });
    return hook(few, more);
  },
};
const { floor, ...times } = medians({ floor: () => milliseconds(["node", "-e", "0"], { env }), ...cases }, rounds);

const rows = Object.entries(times).map(([name, time], index) => {
  const GIT_TRACE = join(home, `trace-${index}`);
  cases[name]({ GIT_TRACE });
  const calls = readFileSync(GIT_TRACE, "utf8").match(/built-in: git/g).length;
  return [name, `${time.toFixed(0)} ms`, (time / floor).toFixed(2), calls];
});
printTable(["Staged", "Time", "÷ `node -e 0`", "Git calls"], rows);
console.log(`\n${describeRun(rounds)}`);
if (rows[0][2] > MOST || rows[1][3] > rows[0][3]) {
  console.error(`20 files may take ${MOST} times as long as Node's start, and 2,000 no more git calls than 20.`);
  process.exitCode = 1;
}
