import type { DataEditor } from "../formats/data-editor.ts";
import { collectErrors, type Notice } from "../notice.ts";
import { type Disk, EXECUTABLE_MODE, type FileState, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { asBuffer } from "../project/text.ts";
import { openBlocks } from "./block-document.ts";
import { type Change, type Conflict, changeBetween } from "./changes.ts";
import type { Document } from "./document.ts";
import { openEntries } from "./entry-document.ts";
import type { Judge } from "./judge.ts";
import type { OwnedFile } from "./lock.ts";
import { sidesOfMerge } from "./merge-markers.ts";
import type { Content, Output, OutputFormat } from "./outputs.ts";
import { keptCurrent, reconcile, show } from "./reconcile.ts";
import { openWhole } from "./whole-document.ts";

export interface Planning {
  disk: Disk;
  judge: Judge;
  editors: Map<OutputFormat, DataEditor>;
}

export interface OutputPlan {
  changes: Change[];
  owned?: OwnedFile;
  conflicts: Conflict[];
  notices: Notice[];
  losesEdits: boolean;
}

/** Plans one path. An orphan is an output with no pieces. */
export function planOutput(output: Output, owned: OwnedFile | undefined, planning: Planning): OutputPlan {
  const before = planning.disk.read(output.path);
  if (before?.kind === "link") return planOverLink(output, owned, before, planning);

  const mended = before && mendMerge(output, owned, before.bytes, planning);
  const { bytes, targets, ...planned } = mended ?? planBytes(output, owned, before?.bytes, planning);
  const isOurWholeFile =
    output.format === "file" && planned.owned && planned.owned.pieces.get("") !== owned?.pieces.get("");
  const mode = isOurWholeFile ? modeFor(output, before?.mode) : (before?.mode ?? PLAIN_MODE);
  const changes = changeBetween(output.path, before, bytes && { kind: "file", bytes, mode }, targets);
  return { ...planned, changes, losesEdits: planned.losesEdits || mended !== undefined };
}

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

function planBytes(output: Output, before: OwnedFile | undefined, current: Uint8Array | undefined, planning: Planning) {
  const document = openDocument(output, before, current, planning);
  const { final, owned: pieces, targets, ...outcome } = reconcile(output, before, document, planning.judge);
  const { bytes, keep } = document.rewrite(final);
  const owned =
    pieces.size > 0 ? { format: output.format, pieces, keep, base: output.base ?? before?.base } : undefined;
  // A change of mode or of order alters no piece, but is still for somebody.
  const concerned = targets.size > 0 ? targets : new Set([...pieces.values()].flatMap((piece) => piece.targets));
  return { ...outcome, bytes, owned, targets: [...concerned] };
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
function planOverLink(
  output: Output,
  owned: OwnedFile | undefined,
  link: FileState & { kind: "link" },
  planning: Planning,
): OutputPlan {
  const { path } = output;
  const wanted = output.pieces.get("");
  const untouched = { changes: [], conflicts: [], notices: [], losesEdits: false };
  if (!wanted) return untouched;
  if (!planning.judge.isSelected(wanted)) return { ...untouched, owned };

  planning.disk.resolve(path);
  const currentContent = `(a link to ${link.to})\n`;
  const conflict: Conflict = {
    path,
    label: path,
    reason: "link",
    currentContent,
    incomingContent: show(wanted.content),
  };
  const resolution = planning.judge.resolve(conflict);
  if (!resolution) return { ...untouched, conflicts: [conflict] };
  if (resolution === "keep-current") return { ...untouched, notices: [keptCurrent(conflict)] };
  const { bytes, targets, ...planned } = planBytes(output, owned, undefined, planning);
  const after = bytes && ({ kind: "file", bytes, mode: modeFor(output, undefined) } as const);
  return { ...planned, changes: changeBetween(path, link, after, targets), losesEdits: true };
}

/** Only a copied file's source says whether it is executable. Git keeps no other part of a mode. */
function modeFor({ executable }: Output, current: number | undefined): number {
  if (current === undefined) return executable ? EXECUTABLE_MODE : PLAIN_MODE;
  if (executable === undefined) return current;
  return executable ? current | ((current & 0o444) >> 2) : current & ~0o111;
}
