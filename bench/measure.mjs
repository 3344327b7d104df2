// Times whole processes. Contenders take turns, so that a busy moment of the machine falls on all of them.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";

export function milliseconds([program, ...args], options = {}) {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
  const elapsed = performance.now() - start;
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${error ?? stderr}`);
  return elapsed;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each contender is a function that returns one time. The first round warms the caches and does not count. */
export function medians(contenders, rounds) {
  const entries = Object.entries(contenders);
  const times = Array.from({ length: rounds + 1 }, () => entries.map(([, run]) => run())).slice(1);
  return Object.fromEntries(entries.map(([name], index) => [name, median(times.map((round) => round[index]))]));
}

export function printTable(head, rows) {
  for (const cells of [head, head.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
}

export function describeRun(rounds, node = process.execPath) {
  const version = spawnSync(node, ["--version"], { encoding: "utf8" }).stdout.trim();
  return `Medians of ${rounds} rounds. Node ${version}, ${process.platform}, ${cpus().length} × ${cpus()[0].model}.`;
}
