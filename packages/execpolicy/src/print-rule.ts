import type { Pattern, PrefixRule } from "./policy.ts";

const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** One line of `.rules` text, without a line end, that loads as this rule whatever its words hold. */
export function printRule({ pattern, decision, justification, ignoreCase }: Omit<PrefixRule, "position">): string {
  const args = [`pattern = ${literal(pattern)}`, `decision = ${literal(decision)}`];
  if (justification && /\P{White_Space}/u.test(justification)) args.push(`justification = ${literal(justification)}`);
  if (ignoreCase) args.push("canonical_matching = True");
  return `prefix_rule(${args.join(", ")})`;
}

/** Invisible characters are escaped, so that a reviewer sees what the rule says. */
function literal(value: string | Pattern): string {
  if (typeof value !== "string") return `[${value.map(literal).join(", ")}]`;
  const text = value.replace(/\p{Cs}/gu, "\ufffd").replace(/["\\\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16);
    return ESCAPES[character] ?? (code.length > 4 ? `\\U${code.padStart(8, "0")}` : `\\u${code.padStart(4, "0")}`);
  });
  return `"${text}"`;
}
