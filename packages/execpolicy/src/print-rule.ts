import type { HostExecutable, NetworkRule, Pattern, PrefixRule } from "./policy.ts";

const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

type Printable = Omit<PrefixRule, "position"> | Omit<NetworkRule, "position"> | Omit<HostExecutable, "position">;

/** One line of `.rules` text, without a line end, that loads as this rule whatever its words hold. */
export function printRule(rule: Printable): string {
  if ("paths" in rule) return `host_executable(name = ${literal(rule.name)}, paths = ${literal(rule.paths)})`;
  const subject =
    "host" in rule
      ? [`host = ${literal(rule.host)}`, `protocol = ${literal(rule.protocol)}`]
      : [`pattern = ${literal(rule.pattern)}`];
  const { decision, justification } = rule;
  const args = [...subject, `decision = ${literal(decision)}`];
  if (justification && /\P{White_Space}/u.test(justification)) args.push(`justification = ${literal(justification)}`);
  if ("ignoreCase" in rule && rule.ignoreCase) args.push("canonical_matching = True");
  return `${"host" in rule ? "network_rule" : "prefix_rule"}(${args.join(", ")})`;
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
