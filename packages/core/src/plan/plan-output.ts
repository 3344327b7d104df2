import type { DataEditor } from "../formats/data-editor.ts";
import { collectErrors, fail, type Notice } from "../notice.ts";
import { type Disk, EXECUTABLE_MODE, type FileState, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { asBuffer } from "../project/text.ts";
import { openBlocks } from "./block-document.ts";
import { type Change, type Conflict, changeBetween } from "./changes.ts";
import type { Document } from "./document.ts";
import { openEntries } from "./entry-document.ts";
import { liesWithin } from "./entry-ids.ts";
import type { Judge } from "./judge.ts";
import type { OwnedFile, OwnedPiece } from "./lock.ts";
import { sidesOfMerge } from "./merge-markers.ts";
import type { Content, Output, OutputFormat, Piece } from "./outputs.ts";
import { keptCurrent, reconcile, show } from "./reconcile.ts";
import { reviewShared } from "./review-shared.ts";
import { openWhole } from "./whole-document.ts";

export interface Planning {
  disk: Disk;
  judge: Judge;
  editors: Map<OutputFormat, DataEditor>;
}

export interface OutputPlan {
  output: Output;
  changes: Change[];
  owned?: OwnedFile;
  conflicts: Conflict[];
  notices: Notice[];
  needsBackup: boolean;
}

/** Plans one path. An orphan is an output with no pieces. */
export function planOutput(output: Output, owned: OwnedFile | undefined, planning: Planning): OutputPlan {
  const selects = (pieces: Iterable<Piece | OwnedPiece>, isWanted: boolean) =>
    [...pieces].some((piece) => planning.judge.isSelected(piece, isWanted));
  if (!selects(output.pieces.values(), true) && !selects(owned?.pieces.values() ?? [], false)) {
    return { ...untouched(output), owned };
  }
  const before = planning.disk.read(output.path);
  if (before?.kind === "link") return planOverLink(output, before, planning);

  const mended = before && mendMerge(output, owned, before.bytes, planning);
  const { bytes, targets, ...planned } = mended ?? planBytes(output, owned, before?.bytes, planning);
  const isOurWholeFile =
    output.format === "file" && planned.owned && planned.owned.pieces.get("") !== owned?.pieces.get("");
  const mode = isOurWholeFile ? modeFor(output, before?.mode) : (before?.mode ?? PLAIN_MODE);
  const changes = changeBetween(output.path, before, bytes && { kind: "file", bytes, mode }, targets);
  if (bytes && planned.owned && output.format !== "file") planned.notices.push(...reviewShared(output.path, bytes));
  return { ...planned, output, changes, needsBackup: changes.length > 0 && (planned.needsBackup || !!mended) };
}

/** Would anything be left of a shared file without Bylaw's part? One that cannot be read is taken to be a person's. */
export function holdsOthers(output: Output, owned: OwnedFile | undefined, planning: Planning): boolean {
  const { path, pieces } = output;
  const isEditedOrphan = ([id, content]: [string, Content]) =>
    !pieces.has(id) && !planning.judge.isOurs(path, id, content);
  const answer = collectErrors([], () => {
    const record = owned?.format === output.format ? owned : undefined;
    const document = openDocument(output, record, planning.disk.readBytes(path), planning);
    return [...document.found].some(isEditedOrphan) || document.rewrite(new Map()).bytes !== undefined;
  });
  return answer ?? true;
}

const untouched = (output: Output) => ({ output, changes: [], conflicts: [], notices: [], needsBackup: false });

export function openDocument(
  output: Output,
  owned: OwnedFile | undefined,
  bytes: Uint8Array | undefined,
  planning: Planning,
): Document {
  const isOurs = (id: string, content: Content) => planning.judge.isOurs(output.path, id, content);
  const editor = planning.editors.get(output.format);
  if (editor) return openEntries(output, owned, bytes, isOurs, editor);
  return output.format === "blocks" ? openBlocks(output, owned, bytes, isOurs) : openWhole(output, bytes);
}

/** What Bylaw once wrote in another shape goes first, so that it is not taken for a person's. */
function planBytes(output: Output, owned: OwnedFile | undefined, current: Uint8Array | undefined, planning: Planning) {
  const { superseded, rest } = splitSuperseded(output, owned);
  if (!superseded) return planPieces(output, owned, current, planning);
  const orphan = { path: output.path, format: superseded.format, pieces: new Map() };
  const cleared = planPieces(orphan, superseded, current, planning);
  const planned = planPieces(output, rest, cleared.bytes, planning);
  return { ...planned, needsBackup: cleared.needsBackup || planned.needsBackup };
}

/** The recorded pieces that have another format than the output, or that lie within or around a wanted entry. */
function splitSuperseded({ format, pieces }: Output, owned: OwnedFile | undefined) {
  if (owned?.format !== format) return { superseded: owned };
  const overlaps = (id: string) => [...pieces.keys()].some((other) => liesWithin(id, other) || liesWithin(other, id));
  const gone = new Map([...owned.pieces].filter(([id]) => !pieces.has(id) && id.startsWith("/") && overlaps(id)));
  if (gone.size === 0) return {};
  const others = new Map([...owned.pieces].filter(([id]) => !gone.has(id)));
  return { superseded: { ...owned, pieces: gone }, rest: { ...owned, pieces: others } };
}

function planPieces(
  output: Output,
  before: OwnedFile | undefined,
  current: Uint8Array | undefined,
  planning: Planning,
) {
  const document = openDocument(output, before, current, planning);
  const { final, owned: pieces, targets, ...outcome } = reconcile(output, before, document, planning.judge);
  const { bytes, keep } = document.rewrite(final);
  const owned =
    pieces.size > 0 ? { format: output.format, pieces, keep, base: output.base ?? before?.base } : undefined;
  // A change of mode or of order alters no piece, but is still for somebody.
  const concerned = targets.size > 0 ? targets : new Set([...pieces.values()].flatMap((piece) => piece.targets));
  // With no entry of Bylaw's in it, only the lock's `base` says that the file may go.
  const needsBackup = outcome.needsBackup || (!bytes && !!current && document.found.size === 0);
  return { ...outcome, needsBackup, bytes, owned, targets: [...concerned] };
}

/** Git's conflict markers need no decision when both sides, brought up to date, are the same file. */
function mendMerge(output: Output, owned: OwnedFile | undefined, bytes: Uint8Array, planning: Planning) {
  if (!asBuffer(bytes).includes("\n>>>>>>>")) return undefined;
  const { text, encode } = openText(bytes);
  const undecided = { ...planning, judge: { ...planning.judge, resolve: () => undefined } };
  const [ours, theirs] = (sidesOfMerge(text) ?? []).map((side) =>
    collectErrors([], () => planBytes(output, owned, encode(side), undecided)),
  );
  if (!ours || !theirs) return undefined;
  const isSettled = [ours, theirs].every(({ conflicts, notices }) => conflicts.length + notices.length === 0);
  const agree = Buffer.compare(ours.bytes ?? new Uint8Array(), theirs.bytes ?? new Uint8Array()) === 0;
  return isSettled && agree ? ours : undefined;
}

/** Bylaw makes no links, so one at an output's path is a person's. Taking the path replaces the link, not its target. */
function planOverLink(output: Output, link: FileState & { kind: "link" }, planning: Planning): OutputPlan {
  const { path, pieces } = output;
  if (pieces.size === 0) return untouched(output);
  const wanted = pieces.get("");
  // Any other shared file has been followed to where it leads.
  if (!wanted) {
    const message = "git does not read a .gitignore that is a link";
    fail({ code: "unsafe-path", path, message, hint: "Replace it with a real file." });
  }

  const contents = { currentContent: `(a link to ${link.to})\n`, incomingContent: show(wanted.content) };
  const conflict: Conflict = { path, label: path, reason: "link", ...contents };
  const resolution = planning.judge.resolve(conflict);
  if (!resolution) return { ...untouched(output), conflicts: [conflict] };
  if (resolution === "keep-current") return { ...untouched(output), notices: [keptCurrent(conflict)] };
  const { bytes, targets, ...planned } = planPieces(output, undefined, undefined, planning);
  const after = bytes && ({ kind: "file", bytes, mode: modeFor(output, undefined) } as const);
  return { ...planned, output, changes: changeBetween(path, link, after, targets), needsBackup: true };
}

/** Only a copied file's source says whether it is executable. Git keeps no other part of a mode. */
function modeFor({ executable }: Output, current: number | undefined): number {
  if (current === undefined) return executable ? EXECUTABLE_MODE : PLAIN_MODE;
  if (executable === undefined) return current;
  return executable ? current | ((current & 0o444) >> 2) : current & ~0o111;
}
