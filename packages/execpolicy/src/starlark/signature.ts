import { Fault, suggest } from "./fault.ts";
import { Callable, Dict, Tuple, type Value } from "./values.ts";

export interface Slot {
  name: string;
  spread?: "*" | "**";
  optional: boolean;
  positionalOnly?: boolean;
}

/** One value for each slot, undefined where an optional one was left out. */
export function bindArguments(
  callee: string,
  slots: readonly Slot[],
  positional: readonly Value[],
  named: ReadonlyMap<string, Value>,
): (Value | undefined)[] {
  const firstSpread = slots.findIndex(({ spread }) => spread);
  const room = firstSpread < 0 ? slots.length : firstSpread;
  if (positional.length > room && !(slots[room]?.spread === "*" && slots[room].name)) {
    throw new Fault(`too many arguments for ${callee}()`, `Give at most ${room} without a name.`);
  }
  const others = new Dict();
  const values = slots.map(({ spread }, index): Value | undefined => {
    if (spread) return spread === "*" ? new Tuple(positional.slice(room)) : others;
    return index < room ? positional[index] : undefined;
  });
  const names = slots.map((slot) => (slot.spread || slot.positionalOnly ? undefined : slot.name));
  for (const [name, value] of named) {
    const index = names.indexOf(name);
    if (values[index] !== undefined) throw new Fault(`"${name}" is given twice`, "Remove one.");
    if (index >= 0) values[index] = value;
    else if (slots.at(-1)?.spread === "**") others.set(name, value);
    else {
      const known = names.filter((other) => other !== undefined);
      const hint = known.length > 0 ? suggest(name, known) : "Give its arguments without names.";
      throw new Fault(`${callee}() has no argument "${name}"`, hint);
    }
  }
  const missing = slots.find((slot, index) => !slot.optional && values[index] === undefined);
  if (missing) throw new Fault(`${callee}() needs "${missing.name}"`, "Add that argument.");
  return values;
}

/** A function of ours, under a signature such as `sorted(items, /, *, key?, reverse?)`. */
export function builtin(signature: string, body: (...values: Value[]) => Value): Callable {
  const [name = "", ...words] = signature.match(/[\w*?/]+/g) ?? [];
  const slots = words
    .filter((word) => word !== "/")
    .map((word, index) => ({
      name: word.replace(/\W/g, ""),
      spread: word.match(/^\*+/)?.[0] as Slot["spread"],
      optional: word.endsWith("?"),
      positionalOnly: index < words.indexOf("/"),
    }));
  return new Callable(name, (positional, named) => body(...(bindArguments(name, slots, positional, named) as Value[])));
}

/** Methods by signature. Each body gets its receiver first. */
export type Methods<Receiver> = Record<string, (receiver: Receiver, ...values: Value[]) => Value>;
