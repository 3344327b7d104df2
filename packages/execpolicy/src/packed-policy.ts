import type { Policy } from "./policy.ts";

/** The policy as lines of JSON: a header, then each rule, then each node of the index. */
export function packPolicy({ rules, index, ...rest }: Policy): string {
  const header = { ...rest, rules: rules.length, index: index.length };
  return [header, ...rules, ...index].map((record) => `${JSON.stringify(record)}\n`).join("");
}

/**
 * Parses a rule or a node only when a decision reaches it, which is quicker for a program that decides once.
 * Throws, at once or on that first use, if the text is damaged.
 */
export function unpackPolicy(text: string): Policy {
  const lines = text.trim().split("\n");
  const header = JSON.parse(lines[0] ?? "");
  if (header?.version !== 1 || lines.length !== 1 + header.rules + header.index) {
    throw new Error("This is not a whole packed policy of version 1.");
  }
  const end = 1 + header.rules;
  return { ...header, rules: parsedOnUse(lines.slice(1, end)), index: parsedOnUse(lines.slice(end)) };
}

function parsedOnUse(lines: string[]): unknown[] {
  return new Proxy<unknown[]>(lines, {
    get(records, key) {
      const record = Reflect.get(records, key);
      if (typeof record === "string") Reflect.set(records, key, JSON.parse(record));
      return Reflect.get(records, key);
    },
  });
}
