import { asBuffer, toLf } from "../project/text.ts";
import type { Document } from "./document.ts";
import type { Content, Output } from "./outputs.ts";

export function openWhole({ path, pieces }: Output, bytes: Uint8Array | undefined): Document {
  const wanted = pieces.get("")?.content;
  const isText = typeof wanted === "string";
  const isSame = (text: string) => text === wanted || toLf(text) === toLf(wanted as string);
  const current: Content | undefined = isText && bytes && isSame(asBuffer(bytes).toString()) ? wanted : bytes;
  return {
    found: new Map(current === undefined ? [] : [["", current]]),
    label: () => path,
    rewrite(final) {
      const content = final.get("") as string | Uint8Array | undefined;
      if (content === current) return { bytes };
      return { bytes: typeof content === "string" ? Buffer.from(content) : content };
    },
  };
}
