import { isMap } from "../data.ts";
import type { Notice } from "../notice.ts";
import { asBuffer } from "../project/text.ts";
import type { Conflict } from "./changes.ts";
import { fingerprintComposed } from "./composed.ts";
import type { Document } from "./document.ts";
import { fingerprint } from "./fingerprint.ts";
import type { Judge } from "./judge.ts";
import type { OwnedFile, OwnedPiece } from "./lock.ts";
import { type Content, type Output, type Piece, sameContent } from "./outputs.ts";

export interface Outcome {
  /** What the file should hold of Bylaw's pieces. */
  final: Map<string, Content>;
  owned: Map<string, OwnedPiece>;
  /** The targets of the pieces that change. */
  targets: Set<string>;
  conflicts: Conflict[];
  notices: Notice[];
  /** Whether something goes that a person wrote, or may have. */
  needsBackup: boolean;
}

/** The ownership rules. They are the same for a whole file and for each entry of a shared one. */
export function reconcile(output: Output, before: OwnedFile | undefined, document: Document, judge: Judge): Outcome {
  const { path, pieces } = output;
  const outcome: Outcome = {
    final: new Map(),
    owned: new Map(),
    targets: new Set(),
    conflicts: [],
    notices: [],
    needsBackup: false,
  };

  for (const id of idsInOrder(output, before, document)) {
    const [wanted, record, current] = [pieces.get(id), before?.pieces.get(id), document.found.get(id)];
    const owner = (wanted ?? record) as Piece | OwnedPiece;
    const leave = (keptRecord: OwnedPiece | undefined) => {
      if (current !== undefined) outcome.final.set(id, current);
      if (keptRecord) outcome.owned.set(id, keptRecord);
    };
    const follow = (isChange: boolean) => {
      if (isChange) for (const target of owner.targets) outcome.targets.add(target);
      if (!wanted) return;
      const { type, targets, content, isItem, parts } = wanted;
      outcome.final.set(id, content);
      outcome.owned.set(id, {
        type,
        targets,
        hashes: [
          parts?.length && typeof content === "string" ? fingerprintComposed(content, parts) : fingerprint(content),
        ],
        item: isItem && isMap(content) ? content : undefined,
      });
    };
    const overrule = () => {
      follow(true);
      outcome.needsBackup = true;
    };

    if (!judge.isSelected(owner, wanted !== undefined)) leave(record);
    else if (current === undefined) follow(wanted !== undefined);
    else if (wanted && sameContent(current, wanted.content)) follow(false);
    else if (judge.isOurs(path, id, current)) {
      follow(true);
      outcome.needsBackup ||= !wanted && !judge.isProven(output, id, current);
    } else if (!wanted && judge.removesEditedOrphans) overrule();
    else if (!wanted) {
      leave(undefined);
      outcome.notices.push(editedOrphan(path, document.label(id)));
    } else {
      const conflict: Conflict = {
        path,
        label: document.label(id),
        reason: record ? "edited" : "not-ours",
        currentContent: show(current),
        incomingContent: show(wanted.content),
      };
      const resolution = judge.resolve(conflict);
      if (resolution === "keep-incoming") overrule();
      else leave(record);
      if (resolution === "keep-current") outcome.notices.push(keptCurrent(conflict));
      if (!resolution) outcome.conflicts.push(conflict);
    }
  }
  return outcome;
}

/** The wanted order. A piece that is no longer wanted may yet stay, so it keeps its place behind its neighbour. */
function idsInOrder({ format, pieces }: Output, before: OwnedFile | undefined, { found }: Document): Iterable<string> {
  if (format === "file") return pieces.size > 0 || before ? [""] : [];
  const leading: string[] = [];
  const runs = new Map([...pieces.keys()].map((id) => [id, [id]]));
  let run = leading;
  for (const id of found.keys()) {
    run = runs.get(id) ?? run;
    if (!pieces.has(id)) run.push(id);
  }
  return new Set([...leading, ...[...runs.values()].flat(), ...(before?.pieces.keys() ?? [])]);
}

/** A notice names its path already. */
const subjectOf = (path: string, label: string) =>
  label === path ? "this file" : `the entry ${label.slice(path.length + 1)}`;

function editedOrphan(path: string, label: string): Notice {
  return {
    code: "edited-orphan",
    level: "warning",
    path,
    message: `${subjectOf(path, label)} is no longer generated, but it was edited, so it stays`,
    hint: "It is yours now. Delete it if you do not need it.",
  };
}

export function keptCurrent({ path, label }: Conflict): Notice {
  return {
    code: "kept-current",
    level: "warning",
    path,
    message: `${subjectOf(path, label)} was kept as it is, so it differs from the source`,
    hint: "Move what you want of it into .bylaw/, then generate with --force.",
  };
}

export function show(content: Content): string {
  if (!ArrayBuffer.isView(content))
    return typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`;
  return content.includes(0) ? `(${content.length} bytes that are not text)\n` : asBuffer(content).toString();
}
