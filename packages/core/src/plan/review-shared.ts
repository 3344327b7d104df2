import { withoutBlocks } from "../formats/blocks.ts";
import type { Notice } from "../notice.ts";
import { asBuffer, cleanText, detectEncoding } from "../project/text.ts";
import { sidesOfMerge } from "./merge-markers.ts";

/** What keeps a shared file from working, but is not Bylaw's to change. */
export function reviewShared(path: string, bytes: Uint8Array): Notice[] {
  if (detectEncoding(bytes).startsWith("utf-16")) {
    const message = "this file is UTF-16 and stays so, but git and most agents read only UTF-8";
    return [{ code: "not-utf8", level: "warning", path, message, hint: "Save it as UTF-8." }];
  }
  if (asBuffer(bytes).includes("\n>>>>>>>") && sidesOfMerge(withoutBlocks(cleanText(bytes)))) {
    const message = "this file has git's conflict markers around text that may be yours";
    return [{ code: "unmerged", level: "warning", path, message, hint: "Resolve them, then generate again." }];
  }
  return [];
}
