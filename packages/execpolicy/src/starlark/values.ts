import { checkNesting, spendSize, spendSteps } from "./budget.ts";
import { Fault } from "./fault.ts";

/** An int is a bigint, a float a number and a list an array. */
export type Value = null | boolean | bigint | number | string | Value[] | Tuple | Dict | Range | Callable | Opaque;

export class Tuple {
  constructor(readonly items: readonly Value[]) {}
}

export class Range {
  constructor(
    readonly start: bigint,
    readonly stop: bigint,
    readonly step: bigint,
  ) {}

  get length(): number {
    const count = (this.stop - this.start + this.step + (this.step > 0n ? -1n : 1n)) / this.step;
    return Math.max(0, Number(count));
  }
}

export class Callable {
  constructor(
    readonly name: string,
    readonly call: (positional: Value[], named: Map<string, Value>) => Value,
  ) {}
}

/** A value that can be passed around and printed, and looped over if it has items. */
export class Opaque {
  constructor(
    readonly type: string,
    readonly text: string,
    readonly items?: readonly Value[],
  ) {}
}

export class Bytes extends Opaque {
  constructor(readonly content: string) {
    super("bytes", `b${JSON.stringify(content)}`);
  }
}

export const ELLIPSIS = new Opaque("ellipsis", "Ellipsis");

export class Dict {
  readonly entries = new Map<string, [Value, Value]>();

  constructor(entries: Iterable<readonly [Value, Value]> = []) {
    for (const [key, value] of entries) this.set(key, value);
  }

  get(key: Value): Value | undefined {
    return this.entries.get(hashKey(key))?.[1];
  }

  set(key: Value, value: Value): void {
    const hash = hashKey(key);
    this.entries.set(hash, [this.entries.get(hash)?.[0] ?? key, value]);
  }

  delete(key: Value): void {
    this.entries.delete(hashKey(key));
  }

  pairs(): [Value, Value][] {
    spendSteps(this.entries.size);
    return [...this.entries.values()];
  }
}

function hashKey(key: Value, depth = 0): string {
  checkNesting(depth);
  spendSteps();
  if (key instanceof Tuple) return `(${key.items.map((item) => hashKey(item, depth + 1))})`;
  if (Array.isArray(key) || key instanceof Dict || key instanceof Range) {
    throw new Fault(`a ${typeOf(key)} cannot be a dict key`, "Use a string or a tuple.");
  }
  const text = key instanceof Callable ? key.name : key instanceof Opaque ? key.text : String(key);
  spendSize(text.length);
  return `${isNumber(key) ? "number" : typeOf(key)}${text.length}:${text}`;
}

export function typeOf(value: Value): string {
  if (value === null) return "NoneType";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "bigint") return "int";
  if (typeof value === "number") return "float";
  if (typeof value === "string") return "string";
  if (Array.isArray(value)) return "list";
  if (value instanceof Tuple) return "tuple";
  if (value instanceof Dict) return "dict";
  if (value instanceof Range) return "range";
  return value instanceof Callable ? "function" : value.type;
}

export function isNumber(value: Value): value is bigint | number {
  return typeof value === "bigint" || typeof value === "number";
}

export function isTrue(value: Value): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value) || Number.isNaN(value);
  return value instanceof Callable || value instanceof Opaque || lengthOf(value) > 0;
}

export function characters(text: string): string[] {
  spendSize(text.length);
  return [...text];
}

export function lengthOf(value: Value): number {
  if (typeof value === "string") return characters(value).length;
  if (Array.isArray(value) || value instanceof Range) return value.length;
  if (value instanceof Tuple) return value.items.length;
  if (value instanceof Dict) return value.entries.size;
  if (value instanceof Bytes) return Buffer.byteLength(asString(value.content));
  throw wrongType("the argument of len()", "a string, list, tuple or dict", value);
}

/** A fresh array of what a loop over the value would see. */
export function itemsOf(value: Value): Value[] {
  if (value instanceof Dict) return value.pairs().map(([key]) => key);
  if (value instanceof Range) {
    spendSteps(value.length);
    return Array.from({ length: value.length }, (_, index) => value.start + BigInt(index) * value.step);
  }
  const items = Array.isArray(value) ? value : value instanceof Tuple || value instanceof Opaque ? value.items : null;
  if (!items) {
    const hint = typeof value === "string" ? "Put it in a list, or call .split() on it." : "Use a list.";
    throw new Fault(`cannot loop over a value of type ${typeOf(value)}`, hint);
  }
  spendSize(items.length);
  return [...items];
}

const inLoops = new WeakSet<object>();

/** Calls `visit` with each item until it returns false. Meanwhile the value cannot change. */
export function loopOver(value: Value, visit: (item: Value) => boolean): void {
  if (value instanceof Range) {
    for (let index = 0; index < value.length; index++) if (!visit(value.start + BigInt(index) * value.step)) break;
    return;
  }
  const items = itemsOf(value);
  const outermost = !inLoops.has(value as object);
  inLoops.add(value as object);
  items.every(visit);
  if (outermost) inLoops.delete(value as object);
}

export function mutable<T extends Value[] | Dict>(value: T): T {
  if (inLoops.has(value)) throw new Fault(`the ${typeOf(value)} changes during a loop over it`, "Loop over a copy.");
  return value;
}

export function equal(a: Value, b: Value, depth = 0): boolean {
  checkNesting(depth);
  spendSize(typeof a === "string" ? a.length + 1 : 1);
  if (a === b) return true;
  if (isNumber(a) && isNumber(b)) return compare(a, b) === 0;
  if (typeof a !== "object" || typeOf(a) !== typeOf(b) || a instanceof Callable) return false;
  if (a instanceof Opaque) return a instanceof Bytes && a.text === (b as Bytes).text;
  if (lengthOf(a) !== lengthOf(b)) return false;
  if (a instanceof Dict) {
    return a.pairs().every(([key, value]) => {
      const other = (b as Dict).get(key);
      return other !== undefined && equal(value, other, depth + 1);
    });
  }
  const others = itemsOf(b);
  return itemsOf(a).every((item, index) => equal(item, others[index] ?? null, depth + 1));
}

export function compare(a: Value, b: Value, depth = 0): number {
  checkNesting(depth);
  spendSteps();
  if (Number.isNaN(a) || Number.isNaN(b)) return Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === "boolean" && typeof b === "boolean") return Number(a) - Number(b);
  if (typeof a === "string" && typeof b === "string") {
    spendSize(a.length + b.length);
    return Buffer.compare(Buffer.from(a), Buffer.from(b));
  }
  if (typeOf(a) !== typeOf(b) || !(Array.isArray(a) || a instanceof Tuple)) {
    throw new Fault(`cannot order ${typeOf(a)} and ${typeOf(b)}`, "Compare two numbers, strings or lists.");
  }
  const [left, right] = [itemsOf(a), itemsOf(b)];
  for (let index = 0; index < Math.min(left.length, right.length); index++) {
    const order = compare(left[index] ?? null, right[index] ?? null, depth + 1);
    if (order !== 0) return order;
  }
  return left.length - right.length;
}

export function wrongType(what: string, wanted: string, value: Value): Fault {
  return new Fault(`${what} has the wrong type: ${typeOf(value)}`, `Give ${wanted}.`);
}

export function asString(value: Value, what = "the argument"): string {
  if (typeof value !== "string") throw wrongType(what, "a string", value);
  spendSize(value.length);
  return value;
}

export function asInt(value: Value, what = "the argument"): number {
  if (typeof value !== "bigint" || BigInt.asIntN(32, value) !== value) throw wrongType(what, "a 32-bit int", value);
  return Number(value);
}

export function asBool(value: Value, what = "the argument"): boolean {
  if (typeof value !== "boolean") throw wrongType(what, "True or False", value);
  return value;
}

export function asList(value: Value, what: string): Value[] {
  if (!Array.isArray(value)) throw wrongType(what, "a list, in square brackets", value);
  spendSize(value.length);
  return value;
}
