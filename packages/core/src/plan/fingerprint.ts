import { hash } from "node:crypto";
import { canonical } from "../data.ts";
import { asBuffer, toLf } from "../project/text.ts";
import type { Content } from "./outputs.ts";

export const digest = (input: string | Uint8Array, length = 16) => hash("sha256", input, "hex").slice(0, length);

/** What the lock keeps of some content. Line ends do not count, because git may change them. */
export function fingerprint(content: Content): string {
  if (typeof content === "string") return digest(toLf(content));
  if (!ArrayBuffer.isView(content)) return digest(`\0${canonical(content)}`);
  const bytes = asBuffer(content);
  const hasCrlf = bytes.includes("\r\n") && !bytes.includes(0);
  return digest(hasCrlf ? Buffer.from(toLf(bytes.toString("latin1")), "latin1") : bytes);
}
