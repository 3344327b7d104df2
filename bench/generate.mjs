// Times `bylaw generate` beside Ruler and rulesync. Usage: node bench/generate.mjs [ROUNDS]
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeRun, medians, milliseconds, printTable } from "./measure.mjs";
import { installPeers } from "./peers.mjs";
import { SCALES, writeWorkload } from "./workload.mjs";

const rounds = Number(process.argv[2] ?? 5);
const { node, ruler, rulesync } = installPeers();
const bylaw = fileURLToPath(new URL("../packages/cli/bin/bylaw.js", import.meta.url));
const TOOLS = { bylaw: [bylaw, "generate"], ruler: [ruler, "apply"], rulesync: [rulesync, "generate"] };

// Where Linux allows it, the run has no network, so that no tool spends time looking for updates.
const OFFLINE = ["--map-root-user", "--net"];
if (!process.env.BYLAW_BENCH_OFFLINE && spawnSync("unshare", [...OFFLINE, "true"]).status === 0) {
  const env = { ...process.env, BYLAW_BENCH_OFFLINE: "1" };
  process.exit(spawnSync("unshare", [...OFFLINE, ...process.argv], { env, stdio: "inherit" }).status ?? 1);
}

const scratch = mkdtempSync(join(tmpdir(), "bylaw-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const env = { PATH: process.env.PATH, HOME: mkdtempSync(join(scratch, "home-")) };

function generate(tool, cwd) {
  const time = milliseconds([node, ...TOOLS[tool]], { cwd, env });
  const hasWorked = ["AGENTS.md", ".claude/skills/skill-019/SKILL.md"].every((path) => existsSync(join(cwd, path)));
  if (!hasWorked) throw new Error(`${tool} did not write its outputs`);
  return time;
}

const CASES = {
  "First run": (tool, project) => {
    const copy = mkdtempSync(join(scratch, "copy-"));
    cpSync(project, copy, { recursive: true });
    return generate(tool, copy);
  },
  "No change": generate,
};

const results = Object.keys(SCALES).flatMap((size) => {
  const projectOf = (tool) => join(scratch, `${tool}-${size}`);
  for (const tool of Object.keys(TOOLS)) writeWorkload(tool, size, projectOf(tool));
  return Object.entries(CASES).map(([name, run]) => {
    console.error(`${name}, ${size}…`);
    const tools = Object.keys(TOOLS).map((tool) => [tool, () => run(tool, projectOf(tool))]);
    const floor = () => milliseconds([node, "-e", "0"], { env });
    return { name: `${name}, ${size}`, ...medians({ ...Object.fromEntries(tools), floor }, rounds) };
  });
});

printTable(
  ["Case", "Bylaw", "Ruler", "rulesync", "`node -e 0`", "Bylaw ÷ Ruler"],
  results.map(({ name, bylaw, ruler, rulesync, floor }) => [
    name,
    ...[bylaw, ruler, rulesync, floor].map((time) => `${Math.round(time)} ms`),
    (bylaw / ruler).toFixed(2),
  ]),
);
console.log(`\n${describeRun(rounds, node)}`);
if (results.some(({ bylaw, ruler }) => bylaw >= ruler)) {
  console.error("Bylaw must be faster than Ruler in every case.");
  process.exitCode = 1;
}
