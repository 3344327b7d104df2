import { spendSteps } from "./budget.ts";
import { Fault } from "./fault.ts";
import { repr, str } from "./format.ts";
import { fillDict, getMethod, methodNames } from "./methods.ts";
import { builtin } from "./signature.ts";
import { isScalar } from "./tokenize.ts";
import {
  asBool,
  asInt,
  asString,
  Bytes,
  Callable,
  characters,
  compare,
  Dict,
  isNumber,
  isTrue,
  itemsOf,
  lengthOf,
  Range,
  Tuple,
  typeOf,
  type Value,
  wrongType,
} from "./values.ts";

const FUNCTIONS: Record<string, (...values: Value[]) => Value> = {
  "abs(number, /)": (number) => {
    if (!isNumber(number)) throw wrongType("the argument", "a number", number);
    return number < 0 ? -number : number;
  },
  "all(items, /)": (items) => itemsOf(items).every(isTrue),
  "any(items, /)": (items) => itemsOf(items).some(isTrue),
  "bool(value?, /)": (value = false) => isTrue(value),
  "bytes(text, /)": (text) => (text instanceof Bytes ? text : new Bytes(asString(text))),
  "chr(code, /)": (code) => {
    if (!isScalar(asInt(code))) throw new Fault(`${code} is not a character`, "Give a Unicode code point.");
    return String.fromCodePoint(asInt(code));
  },
  "dict(pairs?, /, **named)": (pairs, named) => fillDict(new Dict(), pairs, named),
  "dir(value, /)": methodNames,
  "enumerate(items, /, start?)": (items, start = 0n) => {
    spendSteps(itemsOf(items).length);
    return itemsOf(items).map((item, index) => new Tuple([BigInt(asInt(start) + index), item]));
  },
  "fail(*words)": (words) => {
    throw new Fault(`fail: ${itemsOf(words).map(str).join(" ")}`, "The policy stops itself here; fix what it names.");
  },
  "float(value?, /)": toFloat,
  "getattr(value, name, default?, /)": (value, name, fallback) =>
    fallback === undefined || methodNames(value).includes(asString(name)) ? getMethod(value, asString(name)) : fallback,
  "hasattr(value, name, /)": (value, name) => methodNames(value).includes(asString(name)),
  "hash(text, /)": (text) => {
    const units = asString(text).split("");
    return BigInt(units.reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0));
  },
  "int(value?, /, base?)": toInt,
  "len(value, /)": (value) => BigInt(lengthOf(value)),
  "list(items?, /)": (items = []) => itemsOf(items),
  "max(*items, key?)": (items, key) => extreme(items, key, -1),
  "min(*items, key?)": (items, key) => extreme(items, key, 1),
  "ord(character, /)": (text) => {
    if (characters(asString(text)).length !== 1) throw new Fault("ord() needs one character", "Give exactly one.");
    return BigInt(asString(text).codePointAt(0) ?? 0);
  },
  "range(first, second?, step?, /)": (first, second, step = 1n) => {
    if (step === 0n) throw new Fault("the step of a range is zero", "Use another step.");
    const int = (value: Value) => BigInt(asInt(value));
    return second === undefined ? new Range(0n, int(first), 1n) : new Range(int(first), int(second), int(step));
  },
  "repr(value, /)": (value) => repr(value),
  "reversed(items, /)": (items) => itemsOf(items).reverse(),
  "sorted(items, /, *, key?, reverse?)": (items, _, key, reverse = false) => sort(items, key, asBool(reverse) ? -1 : 1),
  "str(value, /)": str,
  "tuple(items?, /)": (items = []) => new Tuple(itemsOf(items)),
  "type(value, /)": typeOf,
  "zip(*lists)": (lists) => {
    const columns = itemsOf(lists).map(itemsOf);
    const length = columns.reduce((least, column) => Math.min(least, column.length), columns[0]?.length ?? 0);
    spendSteps(length);
    return Array.from({ length }, (_, row) => new Tuple(columns.map((column) => column[row] ?? null)));
  },
};

/** Starlark's standard names, as far as Codex has them. */
export function standardNames(): Map<string, Value> {
  const functions = Object.entries(FUNCTIONS).map(([signature, body]) => builtin(signature, body));
  const constants = Object.entries({ None: null, True: true, False: false });
  return new Map<string, Value>([...constants, ...functions.map((value) => [value.name, value] as const)]);
}

function sort(items: Value, key: Value | undefined, direction: number): Value[] {
  if (key !== undefined && !(key instanceof Callable)) throw wrongType('"key"', "a function", key);
  return itemsOf(items)
    .map((item) => ({ item, rank: key ? key.call([item], new Map()) : item }))
    .sort((a, b) => direction * compare(a.rank, b.rank))
    .map(({ item }) => item);
}

function extreme(args: Value, key: Value | undefined, direction: number): Value {
  const given = itemsOf(args);
  const [first] = sort(given.length === 1 ? (given[0] ?? null) : given, key, direction);
  if (first === undefined) throw new Fault("there is nothing to choose from", "Give at least one item.");
  return first;
}

function toFloat(value: Value = 0): number {
  if (isNumber(value) || typeof value === "boolean") return Number(value);
  const text = asString(value).replace(/inf(inity)?$/i, "Infinity");
  if (/^[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|Infinity|nan)$/i.test(text)) return Number(text);
  throw new Fault(`${repr(value)} is not a number`, "Give digits only.");
}

function toInt(value: Value = 0n, base?: Value): bigint {
  if (base === undefined) {
    if (typeof value === "bigint" || typeof value === "boolean") return BigInt(value);
    if (Number.isFinite(value)) return BigInt(Math.trunc(value as number));
  }
  const [, sign, body = ""] =
    asString(value)
      .toLowerCase()
      .match(/^([-+]?)(\w{1,1000})$/) ?? [];
  const prefixed = { "0x": 16, "0o": 8, "0b": 2 }[body.slice(0, 2)];
  const radix = asInt(base ?? 0n) || (prefixed ?? 10);
  const digits = [...body.slice(radix === prefixed ? 2 : 0)].map((digit) => Number.parseInt(digit, radix));
  if (digits.length === 0 || digits.some(Number.isNaN)) {
    throw new Fault(`${repr(value)} is not an int in base ${radix}`, "Give digits only.");
  }
  return digits.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n) * (sign === "-" ? -1n : 1n);
}
