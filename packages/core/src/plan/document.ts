import type { Content } from "./outputs.ts";

/** A file on disk, seen as the pieces that Bylaw wants or owns in it. */
export interface Document {
  /** What is there now under each of those ids. */
  found: Map<string, Content>;
  /** The file with exactly these pieces in place of the found ones. No bytes means that nothing else is left. */
  rewrite(pieces: Map<string, Content>): { bytes?: Uint8Array; keep?: string[] };
  label(id: string): string;
}
