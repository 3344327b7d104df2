import { fingerprintComposed, hashLines } from "../plan/composed.ts";
import { judgeFor } from "../plan/judge.ts";
import { locateOutputs } from "../plan/locate-outputs.ts";
import type { Lock } from "../plan/lock.ts";
import { type Content, type Output, type Piece, sameContent } from "../plan/outputs.ts";
import { readOwnership } from "../plan/ownership.ts";
import { loadEditors } from "../plan/plan.ts";
import { openDocument } from "../plan/plan-output.ts";
import type { Disk } from "../project/disk.ts";
import type { Rendering } from "../render/render.ts";

/** A piece of an output that is neither what Bylaw wrote nor what it would write. */
export interface HandEdit {
  output: Output;
  id: string;
  /** As a conflict over it has. */
  label: string;
  piece: Piece;
  current: Content;
  /** What it was made to: the piece as it is generated now, an earlier form of it, or nothing of Bylaw's. */
  base: "generated" | "outdated" | "unknown";
}

/** The outputs of this checkout by path, with links followed. */
export function outputsOf(disk: Disk, rendering: Rendering): Map<string, Output> {
  return new Map(locateOutputs(disk, rendering, []).personal.map((output) => [output.path, output]));
}

export async function findEdits(disk: Disk, outputs: Output[]): Promise<HandEdit[]> {
  const ownership = readOwnership(disk);
  const planning = { disk, editors: await loadEditors(outputs), judge: judgeFor(ownership, {}) };
  return outputs.flatMap((output) => {
    const state = disk.read(output.path);
    if (state?.kind !== "file") return [];
    const owned = ownership.owned.files.get(output.path);
    const document = openDocument(output, owned, state.bytes, planning);
    return [...output.pieces].flatMap(([id, piece]): HandEdit[] => {
      const current = document.found.get(id);
      if (current === undefined || sameContent(current, piece.content)) return [];
      const isUpToDate = records(ownership.owned, output.path, id, piece);
      // The lock cannot tell a line taken out of a composed text, but an unchanged source can.
      const lostLines = isUpToDate && Boolean(piece.parts?.length);
      if (!lostLines && planning.judge.isOurs(output.path, id, current)) return [];
      const base = isUpToDate ? "generated" : owned?.pieces.has(id) ? "outdated" : "unknown";
      return [{ output, id, label: document.label(id), piece, current, base }];
    });
  });
}

/** Is the piece, as the source gives it now, what the lock says was written? */
function records(lock: Lock, path: string, id: string, { content, parts = [] }: Piece): boolean {
  const record = lock.files.get(path)?.pieces.get(id);
  if (parts.length === 0 || typeof content !== "string") return lock.matches(record, content);
  const isRecorded = (source: string, text: string) => {
    const lines = new Set(hashLines(text));
    const known = lock.parts.get(source) ?? new Set();
    return lines.size === known.size && [...lines].every((line) => known.has(line));
  };
  return (
    Boolean(record?.hashes.includes(fingerprintComposed(content, parts))) &&
    parts.every(({ source, text }) => isRecorded(source, text))
  );
}
