import { appendFileSync, closeSync, openSync } from "node:fs";
import type { DecisionEvent, Reason } from "@bylaw/network-proxy";
import { refuse } from "../outcome.ts";

export interface BlockedHost {
  host: string;
  reason: Reason;
  count: number;
}

/** A program that makes up names must not fill the memory. The log has them all. */
const MOST_HOSTS = 1000;

/** Counts blocks for the summary, and writes the log. */
export class DecisionRecord {
  readonly #blocked = new Map<string, BlockedHost>();
  #log: number | undefined;

  constructor(file: string | undefined) {
    try {
      this.#log = file === undefined ? undefined : openSync(file, "a", 0o600);
    } catch (error) {
      refuse("cannot-write", `cannot write the log ${file}: ${Object(error).code}`, "Check the path after --log.");
    }
  }

  /** True for the first block of a host for a reason. The line is in the log before the request goes on. */
  add(event: DecisionEvent): boolean {
    if (this.#log !== undefined) appendFileSync(this.#log, `${JSON.stringify(event)}\n`);
    const { decision, reason, "server.address": host } = event;
    if (decision === "allow") return false;
    const key = `${host} ${reason}`;
    const earlier = this.#blocked.get(key);
    if (earlier) earlier.count++;
    const isNew = !earlier && this.#blocked.size < MOST_HOSTS;
    if (isNew) this.#blocked.set(key, { host, reason, count: 1 });
    return isNew;
  }

  /** The most often blocked first. */
  get blocked(): BlockedHost[] {
    return [...this.#blocked.values()].sort((a, b) => b.count - a.count);
  }

  close(): void {
    if (this.#log !== undefined) closeSync(this.#log);
    this.#log = undefined;
  }
}
