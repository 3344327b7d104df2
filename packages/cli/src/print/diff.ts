import type { Change } from "@bylaw/core";
import { structuredPatch } from "diff";
import { type Colors, printable } from "./style.ts";

/** Past this many changed lines a diff takes long to find, and is too long to read. */
const MAX_EDITS = 2000;

export function formatDiff(label: string, current: string, incoming: string, colors: Colors): string {
  const asLines = (text: string) => text.replaceAll("\r\n", "\n").replace(/(?<=[^\n])$/, "\n");
  const patch = structuredPatch(label, label, asLines(current), asLines(incoming), "", "", {
    context: 3,
    maxEditLength: MAX_EDITS,
  });
  const paint = (line: string) =>
    (line.startsWith("+") ? colors.green : line.startsWith("-") ? colors.red : String)(printable(line));
  const hunks = patch?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    colors.cyan(`@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`),
    ...lines.map(paint),
  ]);
  const heading = colors.bold(printable(`--- ${label} (current)\n+++ ${label} (generated)`));
  return [heading, ...(hunks ?? ["(too many changes to show)"])].join("\n");
}

export function textOf(state: Change["before"]): string {
  if (state?.kind !== "file") return state ? `(a link to ${state.to})` : "";
  return state.bytes.includes(0)
    ? `(${state.bytes.length} bytes that are not text)`
    : new TextDecoder().decode(state.bytes);
}
