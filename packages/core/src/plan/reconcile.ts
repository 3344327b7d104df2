import { isMap } from "../data.ts";
import type { Notice } from "../notice.ts";
import { asBuffer } from "../project/text.ts";
import type { Conflict } from "./changes.ts";
import type { Document } from "./document.ts";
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
  /** Whether something that a person wrote goes. */
  losesEdits: boolean;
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
    losesEdits: false,
  };

  for (const id of new Set([...pieces.keys(), ...(before?.pieces.keys() ?? [])])) {
    const [wanted, record, current] = [pieces.get(id), before?.pieces.get(id), document.found.get(id)];
    const owner = (wanted ?? record) as Piece | OwnedPiece;
    const leave = (keptRecord: OwnedPiece | undefined) => {
      if (current !== undefined) outcome.final.set(id, current);
      if (keptRecord) outcome.owned.set(id, keptRecord);
    };
    const follow = (isChange: boolean) => {
      if (isChange) for (const target of owner.targets) outcome.targets.add(target);
      if (!wanted) return;
      const { type, targets, content, isItem } = wanted;
      outcome.final.set(id, content);
      outcome.owned.set(id, {
        type,
        targets,
        hashes: [judge.fingerprint(wanted)],
        item: isItem && isMap(content) ? content : undefined,
      });
    };
    const overrule = () => {
      follow(true);
      outcome.losesEdits = true;
    };

    if (!judge.isSelected(owner)) leave(record);
    else if (current === undefined) follow(wanted !== undefined);
    else if (wanted && sameContent(current, wanted.content)) follow(false);
    else if (judge.isOurs(path, id, current)) follow(true);
    else if (!wanted && judge.removesEditedOrphans) overrule();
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

function editedOrphan(path: string, label: string): Notice {
  return {
    code: "edited-orphan",
    level: "warning",
    path,
    message: `${label === path ? "this file" : label} is no longer generated, but it was edited, so it stays`,
    hint: "It is yours now. Delete it if you do not need it.",
  };
}

export function keptCurrent({ path, label }: Conflict): Notice {
  return {
    code: "kept-current",
    level: "warning",
    path,
    message: `${label === path ? "this file" : label} was kept as it is, so it differs from the source`,
    hint: "Move what you want of it into .bylaw/, then generate with --force.",
  };
}

export function show(content: Content): string {
  if (!ArrayBuffer.isView(content))
    return typeof content === "string" ? content : `${JSON.stringify(content, null, 2)}\n`;
  return content.includes(0) ? `(${content.length} bytes that are not text)\n` : asBuffer(content).toString();
}
