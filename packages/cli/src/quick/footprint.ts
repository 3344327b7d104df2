import { lstatSync, realpathSync, type Stats, statSync } from "node:fs";
import type { Question, Reads } from "./trace-reads.ts";

/** The answer to each question that a run asked of the disk. While they all hold, another run would do the same. */
export type Footprint = [question: Question, path: string, answer: string][];

/** Undefined if something changed so lately that a further change could have the same time stamp. */
export function takeFootprint({ kind, content, place }: Reads, startedAt: number): Footprint | undefined {
  let isSettled = true;
  const check = ({ ctimeMs }: Stats) => {
    // Some file systems count in whole seconds, or in pairs of them. The others follow a clock that ticks.
    isSettled &&= ctimeMs < startedAt - (ctimeMs % 1000 === 0 ? 2000 : 20);
  };
  const asked = { kind: [...kind].filter((path) => !content.has(path)), content: [...content], place: [...place] };
  const footprint = (["kind", "content", "place"] as const).flatMap((question) =>
    asked[question].map((path): Footprint[number] => [question, path, answerTo(question, path, check)]),
  );
  return isSettled ? footprint : undefined;
}

export function stillHolds(footprint: Footprint): boolean {
  return footprint.every(([question, path, answer]) => answerTo(question, path) === answer);
}

/** The change time is one that no program can set, so an edit shows even if it keeps the size and the time stamp. */
function answerTo(question: Question, path: string, onStamp?: (stats: Stats) => void): string {
  const describe = (stats: Stats | undefined) => {
    if (!stats) return "";
    // A folder's times change with everything in it, which matters only if it was listed.
    if (question === "kind" && stats.isDirectory()) return `${stats.ino} ${stats.mode}`;
    onStamp?.(stats);
    return `${stats.ino} ${stats.mode} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  };
  try {
    if (question === "place") return realpathSync.native(path);
    const stats = lstatSync(path, { throwIfNoEntry: false });
    return describe(stats) + (stats?.isSymbolicLink() ? `>${describe(statSync(path, { throwIfNoEntry: false }))}` : "");
  } catch (error) {
    return String((error as NodeJS.ErrnoException).code);
  }
}
