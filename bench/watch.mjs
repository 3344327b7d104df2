import { spawn } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

/** Saves a rule again and again under `bylaw watch`, and times each until the run that wrote it has reported. */
export async function timeWatch([program, ...args], options, rounds, floor) {
  const child = spawn(program, [...args, "watch", "--json"], { ...options, stdio: ["ignore", "pipe", "inherit"] });
  const reports = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextWrite = async () => {
    while (JSON.parse((await reports.next()).value).changes.length === 0);
  };
  await nextWrite();

  const [name] = readdirSync(join(options.cwd, ".bylaw/rules"));
  const saves = [];
  for (let round = 0; round < rounds; round++) {
    await sleep(1000);
    const start = performance.now();
    appendFileSync(join(options.cwd, ".bylaw/rules", name), `Save ${round}.\n`);
    await nextWrite();
    const time = performance.now() - start;
    const output = readFileSync(join(options.cwd, ".claude/rules", name), "utf8");
    if (!output.includes(`Save ${round}.`)) throw new Error("watch did not write the rule");
    await sleep(500);
    saves.push({ time, floor: floor() });
  }
  child.kill();
  return saves;
}
