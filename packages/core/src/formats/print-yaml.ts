import { type Data, entriesOf, isMap } from "../data.ts";
import { escapeCharacter } from "./print-toml.ts";

/** A map or a list in block style throughout, which is all that the Agent Skills validator reads. */
export function printYaml(data: Data, indent = ""): string {
  const inner = `${indent}  `;
  const lines = Array.isArray(data)
    ? data.map((item) => `- ${printChild(item, inner).trimStart()}`)
    : entriesOf(isMap(data) ? data : {}).map(([key, value]) => `${yamlScalar(key)}:${printChild(value, inner)}`);
  return lines.map((line) => indent + line).join("\n");
}

function printChild(value: Data, indent: string): string {
  if (typeof value !== "object" || value === null) return ` ${typeof value === "string" ? yamlScalar(value) : value}`;
  const lines = printYaml(value, indent);
  return lines ? `\n${lines}` : Array.isArray(value) ? " []" : " {}";
}

const PLAIN = /^\p{L}[^:#\p{C}\p{Zl}\p{Zp}]*(?<!\s)$/u;
const NOT_TEXT = /^(true|false|null|yes|no|on|off|y|n)$|---/i;

/** One line of YAML that reads back as this text. */
function yamlScalar(text: string): string {
  return PLAIN.test(text) && !NOT_TEXT.test(text) ? text : quoteYaml(text);
}

/** One line in flow style. Some clients end a header at any `---`, so none is left. */
export function quoteYaml(data: Data): string {
  return JSON.stringify(data).replace(/[\p{Cc}\p{Zl}\p{Zp}\uFEFF\uFFFE\uFFFF]|(?<=--)-/gu, escapeCharacter);
}
