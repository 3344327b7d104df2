import { hash } from "node:crypto";
import type { Part } from "../adapter.ts";
import { canonical } from "../data.ts";
import { asBuffer, toLf } from "../project/text.ts";
import type { Content } from "./outputs.ts";

const digest = (input: string | Uint8Array, length = 16) => hash("sha256", input, "hex").slice(0, length);

/** What the lock keeps of some content. Line ends do not count, because git may change them. */
export function fingerprint(content: Content): string {
  if (typeof content === "string") return digest(toLf(content));
  if (!ArrayBuffer.isView(content)) return digest(`\0${canonical(content)}`);
  const bytes = asBuffer(content);
  const hasCrlf = bytes.includes("\r\n") && !bytes.includes(0);
  return digest(hasCrlf ? Buffer.from(toLf(bytes.toString("latin1")), "latin1") : bytes);
}

/**
 * The lines that outputs take from other sources. A composed output's fingerprint leaves them out and the lock
 * lists them by source, so that no line of the lock depends on two rules.
 */
export class PartLines {
  readonly bySource = new Map<string, Set<string>>();
  readonly #known = new Set<string>();
  readonly #hashes = new Map<string, string>();
  readonly #added = new WeakSet<Part[]>();

  addHashes(source: string, hashes: Iterable<string>): void {
    const ofSource = this.bySource.get(source) ?? new Set();
    this.bySource.set(source, ofSource);
    for (const lineHash of hashes) {
      ofSource.add(lineHash);
      this.#known.add(lineHash);
    }
  }

  addParts(parts: Part[]): void {
    if (this.#added.has(parts)) return;
    this.#added.add(parts);
    for (const { source, text } of parts)
      this.addHashes(
        source,
        linesOf(text).map((line) => this.#hashLine(line)),
      );
  }

  /** The fingerprint of what is left of a text without the known lines. */
  fingerprintRest(text: string): string {
    return digest(
      `\x01${linesOf(text)
        .filter((line) => !this.#known.has(this.#hashLine(line)))
        .join("\n")}`,
    );
  }

  /** Backslashes do not count, so that a line is known whether or not its format escapes it. */
  #hashLine(line: string): string {
    const lineHash = this.#hashes.get(line) ?? digest(line.replaceAll("\\", ""), 10);
    this.#hashes.set(line, lineHash);
    return lineHash;
  }
}

const linesOf = (text: string) => toLf(text).split("\n").filter(Boolean);
