import { findBlocks } from "../formats/blocks.ts";
import { collectErrors } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { IGNORE_FILE, SETTINGS_FILE } from "../project/layout.ts";
import { cleanText } from "../project/text.ts";
import { fingerprint } from "./fingerprint.ts";
import { patternsFor } from "./ignore-outputs.ts";
import type { Lock } from "./lock.ts";
import { sidesOfMerge } from "./merge-markers.ts";
import type { Output } from "./outputs.ts";

/**
 * The .gitignore block is committed but its record is not, so git may bring one that this checkout never wrote.
 * It is taken as Bylaw's if each line looks like an output. Returns whether that was a guess, which calls for a backup.
 */
export function claimIgnoreBlock(disk: Disk, owned: Lock, team: Output[]): boolean {
  const file = collectErrors([], () => disk.read(IGNORE_FILE));
  const text = file?.kind === "file" ? cleanText(file.bytes) : "";
  const record = owned.files.get(IGNORE_FILE)?.pieces.get(SETTINGS_FILE);
  const contents = (sidesOfMerge(text) ?? [text])
    .flatMap((side) => findBlocks(side).blocks)
    .flatMap(({ source, content }) => (source === SETTINGS_FILE && !owned.matches(record, content) ? [content] : []));
  if (contents.length === 0) return false;

  const known = new Set(patternsFor([...team, ...[...owned.files.keys()].map((path) => ({ path }))]));
  const tops = new Set([...known].map(topOf));
  const strangers = contents.flatMap((content) => content.split("\n")).filter((line) => !known.has(line));
  // A checkout that has generated knows each settings file, so only a rule, skill or subagent can be new to it.
  const isLikely = (line: string) =>
    line.startsWith("/") && (!record || (tops.has(topOf(line)) && /^(\/[^/]+){3}/.test(line)));
  if (!strangers.every((line) => isLikely(line) && !/(?<!\\)[*?[]/.test(line))) return false;

  const piece = { type: "settings" as const, targets: [], hashes: contents.map(fingerprint) };
  owned.addFile(IGNORE_FILE, { format: "blocks", pieces: new Map([[SETTINGS_FILE, piece]]) });
  return strangers.length > 0;
}

const topOf = (pattern: string) => pattern.split("/")[1];
