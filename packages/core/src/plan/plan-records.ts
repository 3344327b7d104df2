import type { Part } from "../adapter.ts";
import { PLAIN_MODE } from "../project/disk.ts";
import { cleanText } from "../project/text.ts";
import type { Rendering } from "../render/render.ts";
import { type Change, changeBetween, type Plan } from "./changes.ts";
import { hashLines, isComposed } from "./composed.ts";
import { Lock, printLock } from "./lock.ts";
import type { LockFile, Ownership } from "./ownership.ts";
import { addPins } from "./pins.ts";
import type { OutputPlan } from "./plan-output.ts";

/** The locks and the journal that these plans lead to. `localPaths` are the outputs that git does not see. */
export function planRecords(
  plans: OutputPlan[],
  localPaths: Set<string>,
  { committed, local, pending, owned }: Ownership,
  pins: Rendering["pins"] = { committed: committed.lock.sources, local: local.lock.sources },
): Pick<Plan, "records" | "journal"> {
  // An orphan that a partial run leaves stays in the lock that it was in.
  const isLocal = ({ output: { path, pieces } }: OutputPlan) =>
    pieces.size > 0 ? localPaths.has(path) : !committed.lock.files.has(path);
  const committedLock = lockOf(
    plans.filter((planned) => !isLocal(planned)),
    owned,
  );
  const localLock = lockOf(plans.filter(isLocal), owned);
  addPins(committedLock.sources, pins.committed);
  addPins(localLock.sources, pins.local);

  const [committedText, localText] = [printLock(committedLock), printLock(localLock)];
  const records = [
    ...planRecord(committed, committedLock.files.size + committedLock.sources.size > 0 ? committedText : undefined),
    ...planRecord(local, localLock.files.size + localLock.sources.size > 0 ? localText : undefined),
  ];
  const hasWork = records.length > 0 || pending.state || plans.some(({ changes }) => changes.length > 0);
  if (!hasWork) return { records };
  if (pending.lock.files.size + localLock.files.size === 0) return { records, journal: committedText };
  return { records, journal: printLock(new Lock().add(pending.lock).add(committedLock).add(localLock)) };
}

function lockOf(plans: OutputPlan[], earlier: Lock): Lock {
  const lock = new Lock();
  const parts = new Set<Part>();
  let holdsEarlierLines = false;
  for (const { output, owned } of plans) {
    if (!owned) continue;
    lock.files.set(output.path, owned);
    for (const [id, record] of owned.pieces) {
      if (!record.hashes.some(isComposed)) continue;
      const wasLeft = record === earlier.files.get(output.path)?.pieces.get(id);
      holdsEarlierLines ||= wasLeft;
      for (const part of (!wasLeft && output.pieces.get(id)?.parts) || []) parts.add(part);
    }
  }
  for (const { source, text } of parts) lock.addPart(source, hashLines(text));
  for (const [source, hashes] of holdsEarlierLines ? earlier.parts : []) lock.addPart(source, hashes);
  return lock;
}

/** A lock that would be empty is not kept. */
function planRecord({ path, state }: LockFile, text: string | undefined): Change[] {
  if (text === undefined) return changeBetween(path, state, undefined);
  if (state?.kind === "file" && cleanText(state.bytes) === text) return [];
  return changeBetween(path, state, { kind: "file", bytes: Buffer.from(text), mode: PLAIN_MODE });
}
