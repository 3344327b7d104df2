import type { OutputType } from "../adapter.ts";
import type { Conflict, Resolution } from "./changes.ts";
import { fingerprint, type PartLines } from "./fingerprint.ts";
import { isIgnoreBlock } from "./ignore-outputs.ts";
import type { Content, Output, Piece } from "./outputs.ts";
import { isRecorded, type Ownership } from "./ownership.ts";

export interface PlanOptions {
  /** Plan only for these targets, or these types. The rest stays as it is. */
  targets?: string[];
  types?: OutputType[];
  /** Decides a conflict. One that it leaves undecided is listed in the plan. */
  resolve?(conflict: Conflict): Resolution | undefined;
  /** Also remove the outputs that are no longer generated but were edited. */
  removeEdited?: boolean;
}

/** The questions that the ownership rules ask. */
export interface Judge {
  /** Is this content as Bylaw last wrote it? */
  isOurs(path: string, id: string, content: Content): boolean;
  isSelected(piece: Pick<Piece, "type" | "targets">): boolean;
  resolve(conflict: Conflict): Resolution | undefined;
  removesEditedOrphans: boolean;
  fingerprint(piece: Piece): string;
}

export function judgeFor(ownership: Ownership, team: Output[], parts: PartLines, options: PlanOptions): Judge {
  const { targets, types } = options;
  return {
    isOurs: (path, id, content) =>
      isRecorded(ownership.owned, path, id, content) ||
      isRecorded(ownership.written(), path, id, content) ||
      (typeof content === "string" && isIgnoreBlock(path, id, content, team)),
    // A piece with no target, such as the .gitignore block, is part of every run.
    isSelected: (piece) =>
      piece.targets.length === 0 ||
      ((!types || types.includes(piece.type)) && (!targets || piece.targets.some((id) => targets.includes(id)))),
    resolve: (conflict) => options.resolve?.(conflict),
    removesEditedOrphans: options.removeEdited ?? false,
    fingerprint: ({ content, parts: own }) =>
      own && typeof content === "string" ? parts.fingerprintRest(content) : fingerprint(content),
  };
}
