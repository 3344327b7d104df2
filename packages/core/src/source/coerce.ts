import type * as z from "zod/mini";
import { type Data, entriesOf, isMap, lookUp } from "../data.ts";

/** The outline of a schema: its type, and that of its items. */
export interface Expected {
  type: string;
  of?: Expected;
}

export function expectationOf(schema: z.core.$ZodType | undefined): Expected | undefined {
  const definition = (schema as z.core.$ZodTypes | undefined)?._zod.def;
  if (definition?.type === "optional") return expectationOf(definition.innerType);
  if (definition?.type === "array") return { type: "array", of: expectationOf(definition.element) };
  if (definition?.type === "record") return { type: "record", of: expectationOf(definition.valueType) };
  return definition && { type: definition.type };
}

const BOOLEANS: Record<string, boolean> = { true: true, yes: true, false: false, no: false };

/** Accepts what people write for a value: one item for a list, `8080` for text, `"true"` for true. */
export function coerce(value: Data, expected: Expected | undefined): Data {
  const isScalar = typeof value !== "object";
  switch (expected?.type) {
    case "string":
      return isScalar ? String(value) : value;
    case "enum":
      return typeof value === "string" ? value.trim().toLowerCase() : value;
    case "boolean":
      return lookUp(BOOLEANS, String(value).toLowerCase()) ?? value;
    case "number":
    case "literal":
      return typeof value === "string" && /^\d+(\.0+)?$/.test(value) ? Number(value) : value;
    case "array": {
      const items = expected.of?.type === "enum" && typeof value === "string" ? value.split(",") : [value].flat();
      return isMap(value) ? value : items.filter((item) => item !== null).map((item) => coerce(item, expected.of));
    }
    case "record":
      if (!isMap(value)) return value;
      return Object.fromEntries(entriesOf(value).map(([key, child]) => [key, coerce(child, expected.of)]));
    default:
      return value;
  }
}
