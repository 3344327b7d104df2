import type { Decision, LineDecision, Part } from "@bylaw/execpolicy";
import type { Enforcement } from "../enforcement.ts";
import { colors, printable } from "./style.ts";

const PAINTS = { allow: colors.green, prompt: colors.yellow, forbidden: colors.red };
const WIDTH = "no opinion".length + 2;

const label = (decision: Decision | undefined, width = 0) =>
  decision ? PAINTS[decision](decision.padEnd(width)) : colors.dim("no opinion".padEnd(width));

export function formatExplanation({ decision, parts }: LineDecision, agents: Enforcement[]): string {
  const width = Math.max(...agents.map(({ name }) => name.length)) + 2;
  return [
    `Decision: ${label(decision)}`,
    "",
    ...parts.flatMap(formatPart),
    "",
    ...agents.map(({ name, effect }) => colors.bold(printable(name).padEnd(width)) + effect),
  ].join("\n");
}

function formatPart({ words, via, decision, rule, doubt }: Part): string[] {
  const command = words.map((word) => (/^$|\s/.test(word) ? JSON.stringify(word) : word)).join(" ");
  const place = via.length > 0 ? colors.dim(printable(`  inside ${via.join(" > ")}`)) : "";
  const details = [
    doubt && `Not certain: ${doubt.replace("-", " ")}.`,
    rule &&
      `${rule.position.file}:${rule.position.line}:${rule.position.column}  ${rule.pattern.map((element) => [element].flat().join("|")).join(" ")}`,
    rule?.justification,
  ];
  return [
    label(decision, WIDTH) + printable(command) + place,
    ...details.flatMap((detail) => (detail ? " ".repeat(WIDTH) + printable(detail) : [])),
  ];
}
