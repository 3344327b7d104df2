import { canonical } from "../data.ts";
import { BylawError } from "../notice.ts";
import type { Change } from "../plan/changes.ts";
import { fingerprint } from "../plan/fingerprint.ts";
import type { Output } from "../plan/outputs.ts";
import { Disk } from "../project/disk.ts";
import { render } from "../render/render.ts";
import { type LoadOptions, loadAfter } from "../source/load.ts";
import type { SourceEdit } from "./edit-source.ts";
import { type HandEdit, outputsOf } from "./find-edits.ts";
import { readOutput, saysTheSame } from "./read-output.ts";
import { refuse } from "./refuse.ts";
import { isCopied, type Tracing, targetOf } from "./trace-edit.ts";

/** The outputs as they would be after these changes to the source. */
export async function outputsAfter(changes: Change[], options: LoadOptions): Promise<Map<string, Output>> {
  try {
    return outputsOf(new Disk(options.root), render(await loadAfter(changes, options)));
  } catch (error) {
    const cause = error instanceof BylawError ? error.notices.find(({ level }) => level === "error") : undefined;
    if (!cause) throw error;
    refuse(`${cause.path ?? "the source"} would have an error: ${cause.message}`, cause.hint ?? "Mend the edit.");
  }
}

/** Do these outputs have the edited piece, or one that differs only in spelling? */
export async function isReproduced(edit: HandEdit, outputs: Map<string, Output>, tracing: Tracing): Promise<boolean> {
  const { output, id, current, piece } = edit;
  const generated = outputs.get(output.path)?.pieces.get(id)?.content;
  if (generated === undefined) return false;
  if (fingerprint(generated) === fingerprint(current)) return true;
  if (isCopied(edit)) return false;
  const target = targetOf(edit, tracing);
  const isComposed = Boolean(piece.parts?.length);
  return saysTheSame(await readOutput(edit, current, target), await readOutput(edit, generated, target), isComposed);
}

/** Do two edits want different things of one place in the source? */
export function clashes(a: SourceEdit, b: SourceEdit): boolean {
  if ("body" in a) return "body" in b && a.body !== b.body;
  if ("bytes" in a) return "bytes" in b && fingerprint(a.bytes) !== fingerprint(b.bytes);
  if (!("key" in b)) return false;
  const overlap = a.key.every((step, depth) => depth >= b.key.length || step === b.key[depth]);
  return overlap && (a.key.length !== b.key.length || canonical(a.value) !== canonical(b.value));
}
