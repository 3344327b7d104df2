import { parse } from "jsonc-parser";
import type { OutputType } from "../adapter.ts";
import { compareText, type Data, type DataMap, entriesOf, isMap } from "../data.ts";
import { FORMAT_VERSION, refuseNewerFormat } from "../format-version.ts";
import { fail } from "../notice.ts";
import { asBuffer, cleanText } from "../project/text.ts";
import type { Pins } from "../remote.ts";
import { isComposed, matchesComposed } from "./composed.ts";
import { fingerprint } from "./fingerprint.ts";
import { sidesOfMerge } from "./merge-markers.ts";
import type { Content, OutputFormat } from "./outputs.ts";
import { addPins, pinsAsData, pinsFromData } from "./pins.ts";

export interface OwnedPiece {
  type: OutputType;
  targets: string[];
  /** More than one after a merge, or a run that was cut short. */
  hashes: string[];
  /** A map in a list has no key to be found by once it is edited, so its value is kept to compare with. */
  item?: Data;
}

export interface OwnedFile {
  format: OutputFormat;
  pieces: Map<string, OwnedPiece>;
  /** Containers that were there, empty, before Bylaw put entries in them. "" is the file itself. */
  keep?: string[];
  base?: DataMap;
}

/** What Bylaw owns. */
export class Lock {
  readonly files = new Map<string, OwnedFile>();
  /** By source, the hashes of the lines that composed pieces take from it. */
  readonly parts = new Map<string, Set<string>>();
  readonly sources: Pins = new Map();
  /** The sources for which the two sides of a merge have different pins. */
  readonly disputedSources = new Set<string>();
  readonly #partLines = new Set<string>();

  add(other: Lock): this {
    for (const [path, file] of other.files) this.addFile(path, file);
    for (const [source, hashes] of other.parts) this.addPart(source, hashes);
    for (const [id, { hash }] of other.sources) {
      if ((this.sources.get(id)?.hash ?? hash) !== hash) this.disputedSources.add(id);
    }
    addPins(this.sources, other.sources);
    return this;
  }

  /** Is this content what the record describes? */
  matches(record: OwnedPiece | undefined, content: Content): boolean {
    if (!record) return false;
    if (record.hashes.includes(fingerprint(content))) return true;
    return record.hashes.filter(isComposed).some((hash) => {
      const text = ArrayBuffer.isView(content) ? asBuffer(content).toString() : content;
      return typeof text === "string" && matchesComposed(hash, text, this.#partLines);
    });
  }

  addPart(source: string, lineHashes: Iterable<string>): void {
    const known = this.parts.get(source) ?? new Set();
    for (const lineHash of lineHashes) {
      this.parts.set(source, known.add(lineHash));
      this.#partLines.add(lineHash);
    }
  }

  addFile(path: string, file: OwnedFile): void {
    const earlier = this.files.get(path);
    if (earlier?.format !== file.format) return void this.files.set(path, file);
    const pieces = new Map(earlier.pieces);
    for (const [id, piece] of file.pieces) {
      pieces.set(id, { ...piece, hashes: [...new Set([...(pieces.get(id)?.hashes ?? []), ...piece.hashes])] });
    }
    this.files.set(path, { ...file, pieces, keep: file.keep ?? earlier.keep });
  }
}

/** Sorted, and with each hash between lines that do not change, so that git can merge neighbours. */
export function printLock({ sources, files, parts }: Lock): string {
  const sorted = <T>(map: Map<string, T>, print: (value: T) => Data) =>
    Object.fromEntries([...map.keys()].sort(compareText).map((key) => [key, print(map.get(key) as T)]));
  const printPiece = ({ type, hashes, targets, item }: OwnedPiece) => ({
    type,
    hash: hashes.join(" "),
    targets: targets.toSorted(compareText).join(" "),
    item,
  });
  const printFile = ({ format, pieces, keep, base }: OwnedFile) =>
    format === "file"
      ? printPiece(pieces.get("") as OwnedPiece)
      : { format, keep: keep?.toSorted(compareText), base, entries: sorted(pieces, printPiece) };
  const lines = parts.size > 0 ? sorted(parts, (hashes) => ({ lines: [...hashes].join(" ") })) : undefined;
  return `${JSON.stringify({ version: FORMAT_VERSION, sources: pinsAsData(sources), files: sorted(files, printFile), parts: lines }, null, 2)}\n`;
}

/** A lock with conflict markers stands for all that either side owned. */
export function parseLock(path: string, bytes: Uint8Array | undefined): Lock {
  if (!bytes) return new Lock();
  const text = cleanText(bytes);
  const sides = sidesOfMerge(text);
  if (!sides) return fromData(path, parseJson(path, text));
  // A side may have a comma too many or too few, which this parser passes over.
  return sides.reduce((lock, side) => lock.add(fromData(path, parse(side) ?? {})), new Lock());
}

function parseJson(path: string, text: string): Data {
  try {
    return JSON.parse(text);
  } catch {
    const hint = "Restore it from git, or delete it: Bylaw takes back every output that is up to date.";
    fail({ code: "invalid-lock", path, message: "the lock is not valid JSON", hint });
  }
}

const SHARED_FORMATS = ["blocks", "json", "toml", "yaml"];

/** Whatever is malformed is owned by nobody, which is the safe side. */
function fromData(path: string, data: Data): Lock {
  const mapsIn = (map: Data | undefined) =>
    (isMap(map) ? entriesOf(map) : []).filter((entry): entry is [string, DataMap] => isMap(entry[1]));
  const words = (text: Data | undefined) => (typeof text === "string" && text ? text.split(" ") : []);
  const toPiece = ({ type, targets, hash, item }: DataMap): OwnedPiece => ({
    type: String(type) as OutputType,
    targets: words(targets),
    hashes: words(hash),
    item,
  });

  const lock = new Lock();
  if (!isMap(data)) return lock;
  refuseNewerFormat(data.version, () => ({ path }));
  addPins(lock.sources, pinsFromData(data.sources));
  for (const [file, record] of mapsIn(data.files)) {
    const { format, entries, keep, base } = record;
    if (format === undefined) lock.files.set(file, { format: "file", pieces: new Map([["", toPiece(record)]]) });
    if (typeof format !== "string" || !SHARED_FORMATS.includes(format)) continue;
    lock.files.set(file, {
      format: format as OutputFormat,
      pieces: new Map(mapsIn(entries).map(([id, entry]) => [id, toPiece(entry)])),
      keep: Array.isArray(keep) ? keep.map(String) : undefined,
      base: isMap(base) ? base : undefined,
    });
  }
  for (const [source, { lines }] of mapsIn(data.parts)) lock.addPart(source, words(lines));
  return lock;
}
