import type * as z from "zod/mini";
import { type Data, isMap } from "../data.ts";
import type { Problem } from "../notice.ts";
import { hintFor } from "./suggest.ts";

const TYPES: Record<string, [name: string, example: string]> = {
  string: ["text", "some text"],
  number: ["a whole number", "10"],
  int: ["a whole number", "10"],
  boolean: ["true or false", "true"],
  array: ["a list", "[one, two]"],
  record: ["a map", "{ key: value }"],
  object: ["a map", "{ key: value }"],
};

/** Says what zod found in the words of someone who wrote YAML. */
export function describeIssue(issue: z.core.$ZodIssue, path: readonly PropertyKey[], found: Data | undefined): Problem {
  const key = String(path.findLast((step) => typeof step === "string") ?? "value");
  const isItem = typeof path.at(-1) === "number";
  const subject = isItem ? `an item of "${key}"` : `"${key}"`;
  const invalid = (message: string, hint: string) => ({ code: "invalid-value", message, hint });

  if (found === undefined) return { code: "missing-key", message: `${subject} is missing`, hint: `Add "${key}: …".` };
  if (issue.code === "too_big") return invalid(`${subject} is too large`, "Lower it.");
  if (issue.code === "invalid_value") {
    return invalid(`${subject} cannot be ${show(found)}`, hintFor(String(found), issue.values.map(String)));
  }
  if (issue.code === "too_small") {
    return issue.origin === "string"
      ? invalid(`${subject} is empty`, "Fill it in, or remove it.")
      : invalid(`${subject} must be more than 0`, "Raise it, or remove it.");
  }
  const [name, example] = TYPES[issue.code === "invalid_type" ? issue.expected : "string"] ?? ["another value", "…"];
  // Where the map is a whole hook or server, the example can be a real one.
  const isDefinition = issue.path.length === 0;
  return invalid(
    `${subject} must be ${name}, not ${show(found)}`,
    `Write it like this: ${isItem ? "-" : `${key}:`} ${isDefinition ? "{ command: ./program }" : example}`,
  );
}

/** A required key that is given by target, but not for this one. */
export function describeGap(key: string, target: string): Problem {
  const hint = 'Add a value under "default", or name the agents that it is for under "targets".';
  return { code: "missing-key", message: `"${key}" has no value for ${target}`, hint };
}

function show(value: Data): string {
  if (Array.isArray(value)) return "a list";
  return isMap(value) ? "a map" : value === null ? "empty" : JSON.stringify(value).slice(0, 60);
}
