import { diffArrays } from "diff";
import type { Part } from "../adapter.ts";

/** Past this many changed lines a diff takes long to find. */
const MAX_EDITS = 5000;

/**
 * What each part of a composed text has become in an edited copy of it. New lines between two parts go with the one
 * that they touch, or else the one above. Undefined if a change runs across parts.
 */
export function splitComposed(generated: string, edited: string, parts: Part[]): Map<Part, string> | undefined {
  const before = generated.split("\n");
  const after = edited.split("\n");
  const owners = ownersOf(before, parts);
  const changes = diffArrays(before, after, { maxEditLength: MAX_EDITS });
  if (!changes) return undefined;

  const newOwners: (Part | undefined)[] = [];
  let at = 0;
  for (const [index, { added, removed, value: lines }] of changes.entries()) {
    if (!added) {
      if (!removed) for (const owner of owners.slice(at, at + lines.length)) newOwners.push(owner);
      at += lines.length;
      continue;
    }
    const previous = changes[index - 1];
    const replaced = new Set(previous?.removed ? owners.slice(at - previous.value.length, at).filter(Boolean) : []);
    if (replaced.size > 1) return undefined;
    const touched = (lines[0] ? owners[at - 1] : undefined) ?? (lines.at(-1) ? owners[at] : undefined);
    const [owner = touched ?? owners.slice(0, at).findLast(Boolean) ?? owners.find(Boolean)] = replaced;
    for (const _ of lines) newOwners.push(owner);
  }

  const textOf = (part: Part) =>
    after
      .slice(newOwners.indexOf(part), newOwners.lastIndexOf(part) + 1)
      .join("\n")
      .replace(/^\s*\n/, "")
      .trimEnd();
  return new Map([...new Set(owners)].flatMap((part) => (part ? [[part, textOf(part)] as const] : [])));
}

/** The part that each line is from. The parts are in the text's order. */
function ownersOf(lines: string[], parts: Part[]): (Part | undefined)[] {
  const owners = new Array<Part | undefined>(lines.length).fill(undefined);
  let from = 0;
  for (const part of parts) {
    const sought = part.text.split("\n");
    let start = from;
    while (start < lines.length && !sought.every((line, index) => line === lines[start + index])) start++;
    if (start === lines.length) continue;
    from = start + sought.length;
    owners.fill(part, start, from);
  }
  return owners;
}
