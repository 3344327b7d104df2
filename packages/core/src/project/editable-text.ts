import { asBuffer, decode, detectEncoding, type Encoding } from "./text.ts";

/** A file's text, with a way back to bytes that leaves every untouched character as it was saved. */
export interface EditableText {
  text: string;
  encode(text: string): Uint8Array;
}

const UTF8_SEQUENCE_OR_STRAY_BYTE =
  /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;
const STRAY_BYTE = /([\udc80-\udcff])/u;

export function openText(bytes: Uint8Array): EditableText {
  const encoding = detectEncoding(bytes);
  const decoded = encoding === "windows-1252" ? decodeKeepingStrayBytes(bytes) : decode(bytes, encoding);
  const mark = decoded.startsWith("\uFEFF") ? "\uFEFF" : "";
  return { text: decoded.slice(mark.length), encode: (text) => encode(mark + text, encoding) };
}

/** Agents read UTF-8, so Bylaw's text is UTF-8 even in a legacy file. Other bytes ride along as lone surrogates. */
function decodeKeepingStrayBytes(bytes: Uint8Array): string {
  const asStrays = (match: string) => match.replace(/./gs, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
  return asBuffer(bytes)
    .toString("latin1")
    .replace(UTF8_SEQUENCE_OR_STRAY_BYTE, (match, sequence) => {
      const decoded = sequence ? Buffer.from(match, "latin1").toString() : "\uFFFD";
      return decoded.includes("\uFFFD") ? asStrays(match) : decoded;
    });
}

function encode(text: string, encoding: Encoding): Uint8Array {
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  const pieces = text.split(STRAY_BYTE);
  return Buffer.concat(pieces.map((piece, index) => Buffer.from(piece, index % 2 ? "latin1" : "utf8")));
}
