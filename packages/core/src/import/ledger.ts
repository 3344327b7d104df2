import { compareText } from "../data.ts";
import type { ImportedItem, Origin } from "./contract.ts";
import { originsOf } from "./findings.ts";

/** An item, and the agent that has it. One from another tool's source has no agent. */
export interface Find<Item extends ImportedItem = ImportedItem> {
  item: Item;
  agent?: string;
}

/** What became of a file, or of one entry in it. */
export interface Accounted {
  path: string;
  entry?: string;
  /** `merged` is imported into something that another file, or the source, already gave. */
  outcome: "imported" | "merged" | "replaced" | "left";
  /** The files of the source that hold it now. */
  into?: string[];
  reason?: string;
}

/** An original that goes. `remainder` is the text that must stay in its file. */
export type Removal = Origin & { remainder?: string };

export const idOf = ({ path, key, text }: Origin) => JSON.stringify([path, key, text]);

/** Keeps the account of every file found, and the list of originals that the outputs replace. */
export class Ledger {
  readonly #targets: string[];
  readonly #entries = new Map<string, Accounted>();
  readonly #removals = new Map<string, Removal>();

  constructor(targets: string[]) {
    this.#targets = targets;
  }

  /** Notes that finds are in the source. An original stays unless its agent is a target, and so gets an output. */
  take(finds: Find[], outcome: Accounted["outcome"], details: Pick<Accounted, "into" | "reason">, remainder?: string) {
    for (const [index, { item, agent }] of finds.entries()) {
      const isFirst = outcome !== "imported" || index === 0;
      for (const origin of originsOf(item)) {
        const earlier = this.#entries.get(idOf(origin));
        const into = [...new Set([...(earlier?.into ?? []), ...(details.into ?? [])])];
        const { outcome: kept = isFirst ? outcome : "merged", reason = details.reason } = earlier ?? {};
        this.note(origin, { outcome: kept, into: into.length > 0 ? into : undefined, reason });
        if (agent && this.#targets.includes(agent)) this.remove({ ...origin, remainder });
      }
    }
  }

  leave(finds: Find[], reason: string): void {
    for (const origin of finds.flatMap(({ item }) => originsOf(item))) this.note(origin, { outcome: "left", reason });
  }

  note(origin: Origin, what: Omit<Accounted, "path" | "entry">): void {
    const entry = origin.key?.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
    this.#entries.set(idOf(origin), { path: origin.path, entry: entry?.slice(1), ...what });
  }

  has(origin: Origin): boolean {
    return this.#entries.has(idOf(origin));
  }

  isLeft(origin: Origin): boolean {
    return this.#entries.get(idOf(origin))?.outcome === "left";
  }

  remove(removal: Removal): void {
    this.#removals.set(idOf(removal), removal);
  }

  get removals(): Removal[] {
    return [...this.#removals.values()];
  }

  get report(): Accounted[] {
    return [...this.#entries.values()].sort((a, b) => compareText(a.path, b.path));
  }
}
