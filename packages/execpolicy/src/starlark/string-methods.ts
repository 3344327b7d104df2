import { spendSize } from "./budget.ts";
import { Fault } from "./fault.ts";
import { braceFormat } from "./format.ts";
import { clamp } from "./operators.ts";
import type { Methods } from "./signature.ts";
import { asBool, asInt, asString, characters, type Dict, itemsOf, Opaque, Tuple, type Value } from "./values.ts";

const SPACE = /\p{White_Space}/u;

export const STRING_METHODS: Methods<string> = {
  "capitalize()": capitalize,
  "codepoints()": (text) => iterator(characters(text).map((character) => BigInt(character.codePointAt(0) ?? 0))),
  "count(needle, start?, end?, /)": (text, needle, start, end) => {
    const part = window(text, start, end);
    return BigInt(part ? cut(part.text, asString(needle)).length - 1 : 0);
  },
  "elems()": (text) => iterator(characters(text)),
  "endswith(suffix, start?, end?, /)": (text, suffix, start, end) =>
    affixes(suffix).some((affix) => window(text, start, end)?.text.endsWith(affix)),
  "find(needle, start?, end?, /)": (text, ...rest) => search("indexOf", text, rest),
  "format(*args, **named)": (text, args, named) => braceFormat(text, itemsOf(args), named as Dict),
  "index(needle, start?, end?, /)": (text, ...rest) => found(search("indexOf", text, rest)),
  "isalnum()": (text) => /^[\p{Alphabetic}\p{N}]+$/u.test(text),
  "isalpha()": (text) => /^\p{Alphabetic}+$/u.test(text),
  "isdigit()": (text) => /^\p{N}+$/u.test(text),
  "islower()": (text) => /\p{Lowercase}/u.test(text) && !/\p{Uppercase}/u.test(text),
  "isspace()": (text) => /^\p{White_Space}+$/u.test(text),
  "istitle()": (text) => /\p{Alphabetic}/u.test(text) && title(text) === text,
  "isupper()": (text) => /\p{Uppercase}/u.test(text) && !/\p{Lowercase}/u.test(text),
  "join(items, /)": (text, items) => {
    const pieces = itemsOf(items).map((item) => asString(item, "an item to join"));
    return join(pieces, text);
  },
  "lower()": (text) => text.toLowerCase(),
  "lstrip(characters?, /)": (text, set) => strip(text, set, true, false),
  "partition(separator, /)": (text, separator) => partition("indexOf", text, separator) ?? new Tuple([text, "", ""]),
  "removeprefix(prefix, /)": (text, prefix) =>
    text.slice(text.startsWith(asString(prefix)) ? asString(prefix).length : 0),
  "removesuffix(suffix, /)": (text, suffix) =>
    text.endsWith(asString(suffix)) ? text.slice(0, text.length - asString(suffix).length) : text,
  "replace(old, new, count?, /)": (text, old, replacement, count) => {
    const limit = count === undefined ? Infinity : asInt(count);
    if (limit < 0) throw new Fault("the count is negative", "Leave it out to replace all.");
    return join(cut(text, asString(old), limit), asString(replacement));
  },
  "rfind(needle, start?, end?, /)": (text, ...rest) => search("lastIndexOf", text, rest),
  "rindex(needle, start?, end?, /)": (text, ...rest) => found(search("lastIndexOf", text, rest)),
  "rpartition(separator, /)": (text, separator) =>
    partition("lastIndexOf", text, separator) ?? new Tuple(["", "", text]),
  "rsplit(separator?, limit?, /)": (text, separator = null, limit) =>
    split(reverse(text), separator === null ? null : reverse(asString(separator)), limit)
      .map(reverse)
      .reverse(),
  "rstrip(characters?, /)": (text, set) => strip(text, set, false, true),
  "split(separator?, limit?, /)": split,
  "splitlines(keepends?, /)": (text, keepEnds = false) => {
    const lines = text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];
    return asBool(keepEnds) ? [...lines] : lines.map((line) => line.replace(/[\r\n]/g, ""));
  },
  "startswith(prefix, start?, end?, /)": (text, prefix, start, end) =>
    affixes(prefix).some((affix) => window(text, start, end)?.text.startsWith(affix)),
  "strip(characters?, /)": (text, set) => strip(text, set, true, true),
  "title()": title,
  "upper()": (text) => text.toUpperCase(),
};

function iterator(items: Value[]): Opaque {
  return new Opaque("iterator", "iterator", items);
}

function capitalize(text: string): string {
  const [first = ""] = text;
  return first.toUpperCase() + text.slice(first.length).toLowerCase();
}

function title(text: string): string {
  return text.replace(/\p{Alphabetic}+/gu, capitalize);
}

function reverse(text: string): string {
  return characters(text).reverse().join("");
}

function join(pieces: string[], separator: string): string {
  spendSize(pieces.length * separator.length);
  return pieces.join(separator);
}

function affixes(value: Value): string[] {
  return (value instanceof Tuple ? itemsOf(value) : [value]).map((item) => asString(item));
}

/** The characters from `start` to `end`, or undefined when they cross. */
function window(text: string, start?: Value, end?: Value): { text: string; offset: number } | undefined {
  const all = characters(text);
  const [offset, stop] = [clamp(start, all.length, 0), clamp(end, all.length, all.length)];
  if (offset > stop || (typeof start === "bigint" && start > all.length)) return undefined;
  return { text: all.slice(offset, stop).join(""), offset };
}

function search(direction: "indexOf" | "lastIndexOf", text: string, [needle = null, start, end]: Value[]): bigint {
  const wanted = asString(needle);
  const part = window(text, start, end);
  const at = part ? part.text[direction](wanted) : -1;
  return BigInt(part && at >= 0 ? part.offset + characters(part.text.slice(0, at)).length : -1);
}

function found(index: bigint): bigint {
  if (index < 0n) throw new Fault("the substring is not there", 'Test with "in" first, or use .find().');
  return index;
}

function partition(direction: "indexOf" | "lastIndexOf", text: string, value: Value): Tuple | undefined {
  const separator = asString(value);
  if (!separator) throw new Fault("the separator is empty", "Give at least one character.");
  const at = text[direction](separator);
  return at < 0 ? undefined : new Tuple([text.slice(0, at), separator, text.slice(at + separator.length)]);
}

function strip(text: string, set: Value | undefined, left: boolean, right: boolean): string {
  const unwanted = set === undefined ? undefined : new Set(asString(set));
  const keeps = (character: string) => !(unwanted ? unwanted.has(character) : SPACE.test(character));
  const all = characters(text);
  if (!all.some(keeps)) return "";
  return all.slice(left ? all.findIndex(keeps) : 0, right ? all.findLastIndex(keeps) + 1 : undefined).join("");
}

/** Cuts at the first `limit` separators. An empty separator stands around every character. */
function cut(text: string, separator: string, limit = Infinity): string[] {
  const pieces = separator ? text.split(separator) : ["", ...text, ""];
  return pieces.length > limit + 1 ? [...pieces.slice(0, limit), pieces.slice(limit).join(separator)] : pieces;
}

function split(text: string, separator: Value = null, count: Value = null): string[] {
  const limit = count === null || asInt(count) < 0 ? Infinity : asInt(count);
  if (separator !== null) return cut(text, asString(separator), limit);
  const pieces: string[] = [];
  for (const { 0: word, index } of text.matchAll(/\P{White_Space}+/gu)) {
    if (pieces.length === limit) return [...pieces, text.slice(index)];
    pieces.push(word);
  }
  return pieces;
}
