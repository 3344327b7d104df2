import { spendSize } from "./budget.ts";
import { Fault, suggest } from "./fault.ts";
import { repr } from "./format.ts";
import { augment, clamp, getItem } from "./operators.ts";
import { builtin, type Methods } from "./signature.ts";
import { STRING_METHODS } from "./string-methods.ts";
import { asInt, type Callable, Dict, equal, itemsOf, mutable, Tuple, typeOf, type Value } from "./values.ts";

/** For a method that is called for its effect and returns None. */
function effect<Receiver extends Value[] | Dict>(change: (receiver: Receiver, ...values: Value[]) => unknown) {
  return (receiver: Receiver, ...values: Value[]) => {
    change(mutable(receiver), ...values);
    return null;
  };
}

const LIST_METHODS: Methods<Value[]> = {
  "append(item, /)": effect((list, item) => list.push(item)),
  "clear()": effect((list) => list.splice(0)),
  "extend(items, /)": effect((list, items) => augment("+", list, items)),
  "index(item, start?, end?, /)": (list, item, start, end) => BigInt(indexOf(list, item, start, end)),
  "insert(index, item, /)": effect((list, index, item) => {
    spendSize(list.length);
    list.splice(asInt(index), 0, item);
  }),
  "pop(index?, /)": (list, index) => {
    const at = index === undefined ? list.length - 1 : asInt(index);
    if (at < 0 || at >= list.length) throw new Fault(`no item at index ${at}`, "pop() counts from 0 only.");
    spendSize(list.length - at);
    return mutable(list).splice(at, 1)[0] ?? null;
  },
  "remove(item, /)": effect((list, item) => list.splice(indexOf(list, item), 1)),
};

const DICT_METHODS: Methods<Dict> = {
  "clear()": effect((dict) => dict.entries.clear()),
  "get(key, default?, /)": (dict, key, fallback = null) => getOr(dict, key, fallback),
  "items()": (dict) => dict.pairs().map((pair) => new Tuple(pair)),
  "keys()": itemsOf,
  "pop(key, default?, /)": (dict, key, fallback) => {
    const value = fallback === undefined ? getItem(dict, key) : getOr(dict, key, fallback);
    mutable(dict).delete(key);
    return value;
  },
  "popitem()": (dict) => {
    const [first] = dict.entries.values();
    if (!first) throw new Fault("the dict is empty", "Check it first.");
    mutable(dict).delete(first[0]);
    return new Tuple(first);
  },
  "setdefault(key, default?, /)": (dict, key, fallback = null) => {
    mutable(dict).set(key, getOr(dict, key, fallback));
    return getItem(dict, key);
  },
  "update(pairs?, /, **named)": effect(fillDict),
  "values()": (dict) => dict.pairs().map(([, value]) => value),
};

function getOr(dict: Dict, key: Value, fallback: Value): Value {
  const value = dict.get(key);
  return value === undefined ? fallback : value;
}

function indexOf(list: Value[], item: Value, start?: Value, end?: Value): number {
  spendSize(list.length);
  const [from, to] = [clamp(start, list.length, 0), clamp(end, list.length, list.length)];
  const index = list.findIndex((other, at) => at >= from && at < to && equal(other, item));
  if (index < 0) throw new Fault(`${repr(item)} is not in the list`, 'Test with "in" first.');
  return index;
}

export function fillDict(dict: Dict, pairs: Value = [], named: Value = []): Dict {
  for (const source of [pairs, named]) {
    for (const pair of source instanceof Dict ? source.pairs() : itemsOf(source).map(itemsOf)) {
      if (pair.length !== 2) throw new Fault("an entry is not a pair", "Give (key, value) pairs.");
      dict.set(pair[0] ?? null, pair[1] ?? null);
    }
  }
  return dict;
}

function methodsOf(value: Value): Methods<never> {
  if (typeof value === "string") return STRING_METHODS;
  return Array.isArray(value) ? LIST_METHODS : value instanceof Dict ? DICT_METHODS : {};
}

export function methodNames(value: Value): string[] {
  return Object.keys(methodsOf(value)).map((signature) => signature.slice(0, signature.indexOf("(")));
}

export function getMethod(receiver: Value, name: string): Callable {
  const methods = methodsOf(receiver);
  const signature = Object.keys(methods).find((key) => key.startsWith(`${name}(`));
  if (!signature) {
    const known = methodNames(receiver);
    const hint = known.length > 0 ? suggest(name, known) : "Only strings, lists and dicts have methods.";
    throw new Fault(`${typeOf(receiver)} has no method "${name}"`, hint);
  }
  return builtin(signature, (...values) => {
    if (typeof receiver === "string") spendSize(receiver.length);
    return methods[signature]?.(receiver as never, ...values) ?? null;
  });
}
