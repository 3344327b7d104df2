import { statSync } from "node:fs";
import { join } from "node:path";
import { readCache, userCacheFolder, writeCache } from "../cache-files.ts";
import { type Footprint, stillHolds, takeFootprint } from "./footprint.ts";

/** Projects share this many files, so the cache cannot grow without end. */
const SLOTS = 64;

/** Remembers a run that found nothing to do, for as long as nothing that it read changes. It lies outside the project. */
export class LastRun<Result> {
  readonly #file: string;
  readonly #key: string;

  /** `given` is whatever else the result depends on. */
  constructor(root: string, given: unknown) {
    const slot = [...root].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 65_521, 0) % SLOTS;
    const { ino, size, ctimeMs } = statSync(__filename);
    this.#file = join(userCacheFolder(), "runs", String(slot));
    this.#key = JSON.stringify([root, given, __filename, ino, size, ctimeMs, process.version]);
  }

  recall(): Result | undefined {
    try {
      const saved: { footprint: Footprint; result: Result } = JSON.parse(String(readCache(this.#file, this.#key)));
      return stillHolds(saved.footprint) ? saved.result : undefined;
    } catch {
      return undefined;
    }
  }

  /** Runs a step, and remembers what `keep` makes of its outcome, if anything. */
  async record<T>(step: () => Promise<T>, keep: (outcome: T) => Result | undefined): Promise<T> {
    const startedAt = Date.now();
    const { result: outcome, reads } = await (await import("./trace-reads.ts")).traceReads(step);
    const result = reads && keep(outcome);
    const footprint = result && takeFootprint(reads, startedAt);
    if (footprint) writeCache(this.#file, this.#key, Buffer.from(JSON.stringify({ footprint, result })));
    return outcome;
  }
}
