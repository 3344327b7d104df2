// Measures Bylaw beside Ruler and rulesync, and fails where it misses a target. Usage: node bench/generate.mjs [ROUNDS]
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installedBytes } from "./installed-size.mjs";
import { describeRun, median, medians, milliseconds, printTable } from "./measure.mjs";
import { installPeers } from "./peers.mjs";
import { timeWatch } from "./watch.mjs";
import { SCALES, writeWorkload } from "./workload.mjs";

const rounds = Number(process.argv[2] ?? 7);
const { node, ruler, rulesync, rulerFolder } = installPeers();
const cli = fileURLToPath(new URL("../packages/cli", import.meta.url));
const bylaw = join(cli, "bin/bylaw.js");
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
const emptyFolder = () => mkdtempSync(join(scratch, "copy-"));
const floor = () => milliseconds([node, "-e", "0"], { env });

function generate(tool, cwd, nodeOptions = []) {
  const time = milliseconds([node, ...nodeOptions, ...TOOLS[tool]], { cwd, env });
  const hasWorked = ["AGENTS.md", ".claude/skills/skill-019/SKILL.md"].every((path) => existsSync(join(cwd, path)));
  if (!hasWorked) throw new Error(`${tool} did not write its outputs`);
  return time;
}

function freshCopy(tool, size) {
  const copy = emptyFolder();
  cpSync(join(scratch, `${tool}-${size}`), copy, { recursive: true });
  return copy;
}

function timeGenerate(size) {
  const each = (run) => Object.fromEntries(Object.keys(TOOLS).map((tool) => [tool, () => run(tool)]));
  for (const tool of Object.keys(TOOLS)) writeWorkload(tool, size, join(scratch, `${tool}-${size}`));
  const done = Object.fromEntries(Object.keys(TOOLS).map((tool) => [tool, freshCopy(tool, size)]));
  for (const [tool, cwd] of Object.entries(done)) generate(tool, cwd);

  const copyOutputs = "fs.cpSync('.', process.argv[1], { recursive: true, filter: (path) => path != '.bylaw' })";
  const copy = () => milliseconds([node, "-e", copyOutputs, emptyFolder()], { cwd: done.bylaw, env });
  console.error(`The ${size} project…`);
  return {
    [`First run, ${size}`]: medians({ ...each((tool) => generate(tool, freshCopy(tool, size))), copy, floor }, rounds),
    [`No change, ${size}`]: medians({ ...each((tool) => generate(tool, done[tool])), floor }, rounds),
  };
}

function peakMegabytes(tool) {
  const [probe, result] = [join(scratch, "peak.cjs"), join(scratch, "peak")];
  const write = `require("fs").writeFileSync(${JSON.stringify(result)}, String(process.resourceUsage().maxRSS))`;
  writeFileSync(probe, `process.on("exit", () => ${write});`);
  generate(tool, freshCopy(tool, "large"), ["--require", probe]);
  return Number(readFileSync(result, "utf8")) / 1024;
}

const times = Object.assign({}, ...Object.keys(SCALES).map(timeGenerate));
const start = medians({ bylaw: () => milliseconds([node, bylaw, "--version"], { env }), floor }, 4 * rounds + 1);
const saves = await timeWatch([node, bylaw], { cwd: freshCopy("bylaw", "large"), env }, 2 * rounds + 1, floor);
const memory = medians({ bylaw: () => peakMegabytes("bylaw"), ruler: () => peakMegabytes("ruler") }, 3);
const size = { bylaw: installedBytes(cli, ["bin", "dist"]) / 1e6, ruler: installedBytes(rulerFolder) / 1e6 };
const watch = { bylaw: median(saves.map(({ time }) => time)), floor: median(saves.map(({ floor }) => floor)) };

const MOST = { "First run, usual": 0.5, "First run, large": 0.6, "No change, usual": 0.25, "No change, large": 0.15 };
const targets = [
  ...Object.entries(MOST).map(([name, most]) => [name, "ms", times[name].bylaw, "Ruler", times[name].ruler, most]),
  ["`--version`", "ms", start.bylaw, "`node -e 0`", start.floor, 1.3],
  ["`watch`, from a save to the outputs, large", "ms", watch.bylaw, "`node -e 0`", watch.floor, 3],
  ["Peak memory, large", "MB", memory.bylaw, "Ruler", memory.ruler, 1],
  ["Installed size", "MB", size.bylaw, "Ruler", size.ruler, 1],
];

const show = (value, unit) => (value === undefined ? "" : `${value.toFixed(value < 10 ? 1 : 0)} ${unit}`);
printTable(
  ["Case", "Bylaw", "Beside", "Ratio", "Target"],
  targets.map(([name, unit, own, other, theirs, most]) => [
    name,
    show(own, unit),
    `${other}, ${show(theirs, unit)}`,
    (own / theirs).toFixed(2),
    own / theirs <= most ? most : `${most}, missed`,
  ]),
);
console.log();
printTable(
  ["Case", "rulesync", "A plain copy of the outputs", "`node -e 0`"],
  Object.entries(times).map(([name, row]) => [
    name,
    ...[row.rulesync, row.copy, row.floor].map((ms) => show(ms, "ms")),
  ]),
);
console.log(`\n${describeRun(rounds, node)}`);
if (targets.some(([, , own, , theirs, most]) => own / theirs > most)) process.exitCode = 1;
