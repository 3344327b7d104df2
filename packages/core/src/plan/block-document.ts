import { type Block, findBlocks, writeBlocks } from "../formats/blocks.ts";
import { fail } from "../notice.ts";
import { openText } from "../project/editable-text.ts";
import { lineAt } from "../project/text.ts";
import type { Document } from "./document.ts";
import type { OwnedFile } from "./lock.ts";
import type { Content, Output } from "./outputs.ts";

export function openBlocks(
  { path, pieces }: Output,
  owned: OwnedFile | undefined,
  bytes: Uint8Array | undefined,
  isOurs: (id: string, content: Content) => boolean,
): Document {
  const { text, encode } = openText(bytes ?? new Uint8Array());
  const { blocks, unpaired } = findBlocks(text);
  const isKnown = (source: string) => pieces.has(source) || owned?.pieces.has(source);

  // A person may have copied a block, so of two with one name the untouched one is Bylaw's.
  const chosen = new Map<string, Block>();
  for (const block of blocks.filter(({ source }) => isKnown(source))) {
    const isIntact = ({ source, content }: Block) => content === pieces.get(source)?.content || isOurs(source, content);
    const earlier = chosen.get(block.source);
    if (!earlier || (!isIntact(earlier) && isIntact(block))) chosen.set(block.source, block);
  }
  const broken = unpaired.find(({ source }) => owned?.pieces.has(source) && !chosen.has(source));
  if (broken) {
    fail({
      code: "broken-block",
      path,
      line: lineAt(text, broken.start),
      message: `this marker has lost its "bylaw:${broken.edge === "begin" ? "end" : "begin"}" line`,
      hint: "Put the line back, or delete what is left of the block.",
    });
  }

  const current = [...chosen.values()].sort((a, b) => a.start - b.start);
  const keepsFile = owned ? owned.keep?.includes("") : bytes !== undefined && text.trim() === "";
  return {
    found: new Map(current.map(({ source, content }) => [source, content])),
    label: (source) => `${path} (${source})`,
    rewrite(final) {
      const next = writeBlocks(path, text, current, final as Map<string, string>);
      if (next === "" && !keepsFile) return {};
      return { bytes: next === text ? bytes : encode(next), keep: keepsFile ? [""] : undefined };
    },
  };
}
