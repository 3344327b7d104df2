// Most runs need neither of these modules, and loading them is a good part of the time that a run may take.
import type { SpawnSyncOptions } from "node:child_process";

export function runProgram(program: string, args: string[], options: SpawnSyncOptions) {
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  return spawnSync(program, args, { ...options, encoding: "utf8", maxBuffer: 2 ** 26, windowsHide: true });
}

export function homedir(): string {
  return (require("node:os") as typeof import("node:os")).homedir();
}
