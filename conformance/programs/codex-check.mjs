// Runs `codex execpolicy check` once for each list of arguments on stdin, and prints what each run did.
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { json } from "node:stream/consumers";

const codex = process.argv[2];
const runs = await json(process.stdin);
const results = [];
const queue = runs.entries();

async function work() {
  for (const [index, args] of queue) {
    results[index] = await new Promise((resolve) => {
      execFile(codex, ["execpolicy", "check", ...args], (error, stdout, stderr) =>
        resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      );
    });
  }
}

await Promise.all(Array.from({ length: availableParallelism() + 1 }, work));
console.log(JSON.stringify(results));
