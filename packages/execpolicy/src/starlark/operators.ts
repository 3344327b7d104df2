import { spendSize } from "./budget.ts";
import { Fault } from "./fault.ts";
import { percentFormat, repr, str } from "./format.ts";
import {
  asInt,
  asString,
  Bytes,
  characters,
  compare,
  Dict,
  equal,
  isNumber,
  isTrue,
  itemsOf,
  mutable,
  Range,
  Tuple,
  typeOf,
  type Value,
  wrongType,
} from "./values.ts";

const LARGEST_INT = 1n << 4096n;

export function unary(operator: string, operand: Value): Value {
  if (operator === "not") return !isTrue(operand);
  if (operator === "!r") return repr(operand);
  if (operator === "~" && typeof operand === "bigint") return ~operand;
  if (operator === "~" || !isNumber(operand)) throw wrongType(`the operand of ${operator}`, "an int", operand);
  return operator === "-" ? -operand : operand;
}

export function binary(operator: string, left: Value, right: Value): Value {
  switch (operator) {
    case "==":
      return equal(left, right);
    case "!=":
      return !equal(left, right);
    case "<":
      return compare(left, right) < 0;
    case ">":
      return compare(left, right) > 0;
    case "<=":
      return compare(left, right) <= 0;
    case ">=":
      return compare(left, right) >= 0;
    case "in":
      return contains(right, left);
    case "not in":
      return !contains(right, left);
  }
  const result = isNumber(left) && isNumber(right) ? arithmetic(operator, left, right) : combine(operator, left, right);
  if (result !== undefined) return result;
  throw new Fault(
    `cannot apply ${operator} to ${typeOf(left)} and ${typeOf(right)}`,
    "Convert one, with str() or list().",
  );
}

/** `left += right` and its kin, which change a list or a dict in place. */
export function augment(operator: string, left: Value, right: Value): Value {
  if (operator === "+" && Array.isArray(left)) {
    for (const item of itemsOf(right)) mutable(left).push(item);
  } else if (operator === "|" && left instanceof Dict && right instanceof Dict) {
    for (const [key, value] of right.pairs()) mutable(left).set(key, value);
  } else return binary(operator, left, right);
  return left;
}

function contains(container: Value, item: Value): boolean {
  if (typeof container === "string") return asString(container).includes(asString(item, 'the left side of "in"'));
  if (container instanceof Dict) return container.get(item) !== undefined;
  return itemsOf(container).some((other) => equal(other, item));
}

function arithmetic(operator: string, a: bigint | number, b: bigint | number): Value | undefined {
  if (Number(b) === 0 && /[/%]/.test(operator)) throw new Fault("division by zero", "Check the divisor first.");
  if (typeof a === "number" || typeof b === "number" || operator === "/") {
    const [x, y] = [Number(a), Number(b)];
    const remainder = x % y !== 0 && x < 0 !== y < 0 ? (x % y) + y : x % y;
    return { "+": x + y, "-": x - y, "*": x * y, "/": x / y, "//": Math.floor(x / y), "%": remainder }[operator];
  }
  if ((operator === "<<" || operator === ">>") && (b < 0n || b > 4096n)) {
    throw new Fault("the shift is out of range", "Shift by 0 to 4,096 bits.");
  }
  const result = INT_OPERATORS[operator]?.(a, b);
  if (result !== undefined && (result > LARGEST_INT || result < -LARGEST_INT)) {
    throw new Fault("the number is larger than 4,096 bits", "Use smaller numbers.");
  }
  return result;
}

const modulo = (a: bigint, b: bigint) => ((a % b) + b) % b;

const INT_OPERATORS: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "//": (a, b) => (a - modulo(a, b)) / b,
  "%": modulo,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
};

function combine(operator: string, left: Value, right: Value): Value | undefined {
  if (operator === "%" && typeof left === "string") return percentFormat(left, right);
  if (operator === "|" && left instanceof Dict && right instanceof Dict)
    return new Dict([...left.pairs(), ...right.pairs()]);
  if (operator === "*") return typeof left === "bigint" ? repeat(right, left) : repeat(left, right);
  if (operator !== "+" || typeOf(left) !== typeOf(right)) return undefined;
  if (typeof left === "string") return asString(left) + asString(right);
  if (left instanceof Bytes) return new Bytes(str(left) + str(right));
  return isSequence(left) ? like(left, itemsOf(left).concat(itemsOf(right))) : undefined;
}

function isSequence(value: Value): value is Value[] | Tuple {
  return Array.isArray(value) || value instanceof Tuple;
}

function like(model: Value, items: Value[]): Value {
  return model instanceof Tuple ? new Tuple(items) : typeof model === "string" ? items.join("") : items;
}

function repeat(value: Value, times: Value): Value | undefined {
  if (typeof times !== "bigint" || !(typeof value === "string" || isSequence(value))) return undefined;
  const items = elements(value);
  const length = items.length * Math.max(0, asInt(times));
  spendSize(length);
  if (typeof value === "string") return value.repeat(length && Number(times));
  return like(
    value,
    Array.from({ length }, (_, index) => items[index % items.length] ?? null),
  );
}

function elements(value: Value): Value[] {
  if (typeof value === "string") return characters(value);
  if (isSequence(value) || value instanceof Range) return itemsOf(value);
  throw wrongType("the value before [ ]", "a list, tuple, string or dict", value);
}

function position(index: Value, length: number): number {
  const at = asInt(index, "the index");
  if (at < -length || at >= length) throw new Fault(`index ${at} is out of range`, `The length is ${length}.`);
  return at < 0 ? at + length : at;
}

export function getItem(object: Value, index: Value): Value {
  if (!(object instanceof Dict)) {
    const items = Array.isArray(object) ? object : object instanceof Tuple ? object.items : elements(object);
    return items[position(index, items.length)] ?? null;
  }
  const value = object.get(index);
  if (value === undefined) throw new Fault(`the dict has no key ${repr(index)}`, "Add it, or use .get().");
  return value;
}

export function setItem(object: Value, index: Value, value: Value): void {
  if (object instanceof Dict) mutable(object).set(index, value);
  else if (Array.isArray(object)) mutable(object)[position(index, object.length)] = value;
  else throw wrongType("the value to change", "a list or a dict", object);
}

/** A slice bound as an index from `lowest` to `length + lowest`. */
export function clamp(bound: Value | undefined, length: number, fallback: number, lowest = 0): number {
  if (bound === null || bound === undefined) return fallback;
  const at = asInt(bound, "the index");
  return Math.min(Math.max(at < 0 ? at + length : at, lowest), length + lowest);
}

export function slice(object: Value, [from, to, by = null]: Value[]): Value {
  const items = elements(object);
  const step = by === null ? 1 : asInt(by, "the step");
  if (step === 0) throw new Fault("the step of a slice is zero", "Use another step.");
  const { length } = items;
  const start = step > 0 ? clamp(from, length, 0) : clamp(from, length, length - 1, -1);
  const stop = step > 0 ? clamp(to, length, length) : clamp(to, length, -1, -1);
  if (object instanceof Range) {
    const at = (index: number) => object.start + BigInt(index) * object.step;
    return new Range(at(start), at(stop), object.step * BigInt(step));
  }
  const picked: Value[] = [];
  for (let index = start; step > 0 ? index < stop : index > stop; index += step) picked.push(items[index] ?? null);
  return like(object, picked);
}
