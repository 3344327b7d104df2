import { spendSteps } from "./budget.ts";
import { Fault } from "./fault.ts";
import type { Expression } from "./syntax.ts";
import { Dict, itemsOf, typeOf, type Value } from "./values.ts";

const TYPE_NAMES = new Map([
  ...["bool", "dict", "float", "int", "list", "range", "tuple"].map((name) => [name, name] as const),
  ["str", "string"],
  ["None", "NoneType"],
]);

/** Codex checks type annotations as the file runs. */
export function checkAnnotation(type: Expression | undefined, value: Value): void {
  if (type && !fits(type, value)) {
    throw new Fault(`a value of type ${typeOf(value)} does not fit this annotation`, "Change one of them.", type.at);
  }
}

function fits(type: Expression, value: Value): boolean {
  spendSteps();
  if (type.kind === "name" && TYPE_NAMES.has(type.name)) return TYPE_NAMES.get(type.name) === typeOf(value);
  if (type.kind === "binary" && type.operator === "|") return fits(type.left, value) || fits(type.right, value);
  if (type.kind === "tuple") return typeOf(value) === "tuple" && eachFits(type.items, itemsOf(value));
  if (type.kind !== "index")
    throw new Fault("this is not a type", "Use str, int, bool, list[str] or the like.", type.at);
  if (!fits(type.object, value)) return false;
  const inner = type.index.kind === "tuple" ? type.index.items : [type.index];
  if (value instanceof Dict) return value.pairs().every((pair) => eachFits(inner, pair));
  return itemsOf(value).every((item) => fits(Array.isArray(value) ? type.index : (inner[0] ?? type.index), item));
}

function eachFits(types: readonly Expression[], values: readonly Value[]): boolean {
  return types.length === values.length && types.every((type, index) => fits(type, values[index] ?? null));
}
