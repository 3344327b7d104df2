import type { OutputType } from "../adapter.ts";
import { isMap } from "../data.ts";
import { MARK_PREFIX } from "../formats/mark.ts";
import { asBuffer } from "../project/text.ts";
import type { Conflict, Resolution } from "./changes.ts";
import { containerOf, isItemId, liesWithin } from "./entry-ids.ts";
import type { Content, Output, Piece } from "./outputs.ts";
import type { Ownership } from "./ownership.ts";

export interface PlanOptions {
  /** Plan only for these targets, or these types. The rest stays as it is. */
  targets?: string[];
  types?: OutputType[];
  /** Decides a conflict. One that it leaves undecided is listed in the plan. */
  resolve?(conflict: Conflict): Resolution | undefined;
}

export interface JudgeOptions extends PlanOptions {
  /** Also remove the outputs that are no longer generated but were edited. */
  removeEdited?: boolean;
  /** Leave what a target outside `targets` uses too. */
  spareShared?: boolean;
}

/** The questions that the ownership rules ask. */
export interface Judge {
  /** Is this content as Bylaw last wrote it? */
  isOurs(path: string, id: string, content: Content): boolean;
  /** Does more than the lock, which anyone can write, say that this content is Bylaw's? */
  isProven(output: Output, id: string, content: Content): boolean;
  isSelected(piece: Pick<Piece, "type" | "targets">, isWanted: boolean): boolean;
  resolve(conflict: Conflict): Resolution | undefined;
  removesEditedOrphans: boolean;
}

export function judgeFor({ owned, pending, written }: Ownership, options: JudgeOptions): Judge {
  const wroteHere = (path: string, id: string, content: Content) => {
    const pieces = written().files.get(path)?.pieces;
    // A map in a list has another id after each change.
    const isRenamed = isItemId(id) && isMap(content);
    const ids = isRenamed ? [...(pieces?.keys() ?? [])].filter((other) => liesWithin(containerOf(id), other)) : [id];
    return ids.some((other) => written().matches(pieces?.get(other), content));
  };
  return {
    isOurs: (path, id, content) =>
      owned.matches(owned.files.get(path)?.pieces.get(id), content) || wroteHere(path, id, content),
    isProven: ({ path, format }, id, content) =>
      format === "blocks" ||
      pending.lock.matches(pending.lock.files.get(path)?.pieces.get(id), content) ||
      (ArrayBuffer.isView(content) && asBuffer(content).includes(MARK_PREFIX)) ||
      wroteHere(path, id, content),
    isSelected: (piece, isWanted) => isSelected(piece, isWanted, options),
    resolve: (conflict) => options.resolve?.(conflict),
    removesEditedOrphans: options.removeEdited ?? false,
  };
}

function isSelected(piece: Pick<Piece, "type" | "targets">, isWanted: boolean, options: JudgeOptions): boolean {
  const { targets, types, spareShared } = options;
  // A piece with no target, such as the .gitignore block, serves them all: any run writes it, only a full one removes it.
  if (piece.targets.length === 0) return isWanted || !(targets || types);
  if (types && !types.includes(piece.type)) return false;
  const isChosen = (id: string) => targets?.includes(id) ?? true;
  return spareShared ? piece.targets.every(isChosen) : piece.targets.some(isChosen);
}
