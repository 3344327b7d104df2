import { hash } from "node:crypto";
import { diff3Merge } from "node-diff3";
import { LIMITS } from "../limits.ts";
import type { Resolution } from "../plan/changes.ts";
import { openText } from "../project/editable-text.ts";
import { toLf } from "../project/text.ts";

const BINARY = "\0sha256:";

/** A file as it is compared: its text however it was saved, or else a stand-in that cannot be merged. */
export function contentOf(bytes: Uint8Array): string {
  const text = bytes.length > LIMITS.textFileBytes ? "\0" : openText(bytes).text;
  if (text.includes("\0")) return BINARY + hash("sha256", bytes, "hex");
  return text.endsWith("\n") ? toLf(text) : `${toLf(text)}\n`;
}

export const isBinary = (content: string) => content.startsWith(BINARY);

/** The merged text under each way to settle overlaps. The two are the same if there are none. */
export function mergeText(base: string | undefined, current: string, incoming: string): Record<Resolution, string> {
  if (base === current) return { "keep-current": incoming, "keep-incoming": incoming };
  if (base === undefined || [base, current, incoming].some(isBinary))
    return { "keep-current": current, "keep-incoming": incoming };
  const regions = diff3Merge(current.split("\n"), base.split("\n"), incoming.split("\n"));
  const taking = (side: "a" | "b") => regions.flatMap(({ ok, conflict }) => ok ?? conflict?.[side] ?? []).join("\n");
  return { "keep-current": taking("a"), "keep-incoming": taking("b") };
}
