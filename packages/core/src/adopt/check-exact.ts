import { canonical } from "../data.ts";
import { BylawError } from "../notice.ts";
import type { Change } from "../plan/changes.ts";
import { fingerprint } from "../plan/fingerprint.ts";
import type { Content, Output } from "../plan/outputs.ts";
import { Disk } from "../project/disk.ts";
import { render } from "../render/render.ts";
import { type LoadOptions, loadAfter } from "../source/load.ts";
import type { SourceEdit } from "./edit-source.ts";
import { type HandEdit, outputsOf } from "./find-edits.ts";
import { type Reading, readOutput } from "./read-output.ts";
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
  const read = (content: Content) => readOutput(edit, content, target);
  const [before, edited, after] = [await read(piece.content), await read(current), await read(generated)];
  // A key that nobody touched may follow the text, as a command's description follows its first line.
  const keepsFields = canonical(before.fields) === canonical(edited.fields);
  return hasSameTexts(edited, after, Boolean(piece.parts?.length)) && (keepsFields || hasSameFields(edited, after));
}

/** The gaps between joined rules do not count. */
function hasSameTexts(a: Reading, b: Reading, isComposed: boolean): boolean {
  const plain = (text: string) => (isComposed ? text.replace(/\n\s*\n/g, "\n").trim() : text.trimEnd());
  return canonical(Object.values(a.texts).map(plain)) === canonical(Object.values(b.texts).map(plain));
}

/** Quotes, key order and the ways to write a list do not count. */
function hasSameFields(edited: Reading, generated: Reading): boolean {
  if (canonical(edited.fields) === canonical(generated.fields)) return true;
  const keepsKeys = Object.keys(edited.fields).every((key) => key in generated.fields);
  return keepsKeys && edited.values !== undefined && canonical(edited.values) === canonical(generated.values);
}

/** Do two edits want different things of one place in the source? */
export function clashes(a: SourceEdit, b: SourceEdit): boolean {
  if ("body" in a) return "body" in b && a.body !== b.body;
  if ("bytes" in a) return "bytes" in b && fingerprint(a.bytes) !== fingerprint(b.bytes);
  if (!("key" in b)) return false;
  const overlap = a.key.every((step, depth) => depth >= b.key.length || step === b.key[depth]);
  return overlap && (a.key.length !== b.key.length || canonical(a.value) !== canonical(b.value));
}
