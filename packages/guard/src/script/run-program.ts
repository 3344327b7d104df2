import type { SpawnSyncOptions } from "node:child_process";

/** Most runs start no process, and loading that module is a tenth of their time. */
export function runProgram(program: string, args: string[], options: SpawnSyncOptions) {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  return spawnSync(program, args, { ...options, encoding: "utf8", maxBuffer: 2 ** 26, windowsHide: true });
}
