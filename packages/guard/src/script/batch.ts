import type { ToolShape } from "@bylaw/core";
import { type Fields, fieldsOf, isFields } from "./json.ts";

/** The input of each call in a batch. Models also send one call bare, and clients take it. */
export function readBatch(given: unknown, { keys, as }: NonNullable<ToolShape["batch"]>): Fields[] {
  const whole = unpacked(given);
  const listed = keys.flatMap((key) => unpacked(fieldsOf(whole)[key]) ?? []);
  // Which of several keys a client heeds is its own affair, so all of them count.
  const items = listed.length > 0 && !(as in fieldsOf(whole)) ? listed : [...listed, whole].flat();
  return items.map((item) => (isFields(item) ? withArguments(item) : { [as]: item }));
}

/** Some payloads have each list as JSON text. */
function unpacked(value: unknown): unknown {
  if (typeof value !== "string" || !/^\s*[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** A program and its arguments become one shell line. */
function withArguments({ args, ...item }: Fields): Fields {
  const words = unpacked(args);
  if (!Array.isArray(words)) return item;
  const quoted = [item.command, ...words].map((word) => `'${String(word).replaceAll("'", "'\\''")}'`);
  return { ...item, command: quoted.join(" ") };
}
