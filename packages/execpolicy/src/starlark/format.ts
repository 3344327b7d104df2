import { checkNesting, spendSize, spendSteps } from "./budget.ts";
import { Fault } from "./fault.ts";
import { Bytes, Callable, Dict, isNumber, Opaque, Range, Tuple, type Value, wrongType } from "./values.ts";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

export function str(value: Value): string {
  const text = typeof value === "string" ? value : value instanceof Bytes ? value.content : repr(value);
  spendSize(text.length);
  return text;
}

export function repr(value: Value, enclosing: readonly Value[] = []): string {
  checkNesting(enclosing.length);
  spendSteps();
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return str(String(value));
  if (typeof value === "number") return formatFloat(value, "g");
  if (typeof value === "string") return `"${str(value).replace(/[^ -~]|["\\]/gu, escapeCharacter)}"`;
  if (value instanceof Callable) return value.name;
  if (value instanceof Opaque) return str(value.text);
  if (value instanceof Range) {
    const { start, stop, step } = value;
    return `range(${(step !== 1n ? [start, stop, step] : start ? [start, stop] : [stop]).join(", ")})`;
  }
  const inner = (item: Value) => repr(item, [...enclosing, value]);
  if (value instanceof Tuple) return `(${value.items.map(inner).join(", ")}${value.items.length === 1 ? "," : ""})`;
  if (enclosing.includes(value)) return value instanceof Dict ? "{...}" : "[...]";
  if (!(value instanceof Dict)) return `[${value.map(inner).join(", ")}]`;
  const entries = value.pairs().map((pair) => pair.map(inner).join(": "));
  return `{${entries.join(", ")}}`;
}

function escapeCharacter(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16);
  const [letter, width] = code.length <= 2 ? ["x", 2] : code.length <= 4 ? ["u", 4] : ["U", 8];
  return ESCAPES[character] ?? `\\${letter}${code.padStart(width, "0")}`;
}

function formatFloat(value: number, style: string): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "+inf" : "-inf";
  if (style === "f") return value.toFixed(6);
  const scientific = value.toExponential(6).replace(/(?<=e.)\d$/, "0$&");
  if (style === "e") return scientific;
  if (value !== 0 && Math.abs(Math.floor(Math.log10(Math.abs(value)))) >= 6) return scientific.replace(/\.?0*e/, "e");
  return Number.isInteger(value) ? `${Object.is(value, -0) ? "-" : ""}${value}.0` : String(value);
}

/** `template % operand` */
export function percentFormat(template: string, operand: Value): string {
  const values = operand instanceof Tuple ? operand.items : [operand];
  const miscounted = () => new Fault("the values do not fit the % format", "Give one value for each %s.");
  let used = 0;
  const text = str(template).replace(/%(.?)/gs, (_, style: string) => {
    if (style === "%") return "%";
    if (!/[srdoxXeEfFgG]/.test(style)) throw new Fault(`unknown format "%${style}"`, "Use %s, %r, %d or %%.");
    const value = values[used++];
    if (value === undefined) throw miscounted();
    return style === "s" ? str(value) : style === "r" ? repr(value) : str(formatNumber(value, style));
  });
  if (used < values.length) throw miscounted();
  return text;
}

function formatNumber(value: Value, style: string): string {
  const radix = { d: 10, o: 8, x: 16 }[style.toLowerCase()];
  const whole = style === "d" && Number.isFinite(value) ? BigInt(Math.trunc(value as number)) : value;
  if (!isNumber(whole) || (radix && typeof whole !== "bigint"))
    throw wrongType(`the value for %${style}`, "an int", value);
  const text = radix ? whole.toString(radix) : formatFloat(Number(whole), style.toLowerCase());
  return /[XEG]/.test(style) ? text.toUpperCase() : text;
}

/** `template.format(...)` */
export function braceFormat(template: string, positional: readonly Value[], named: Dict): string {
  let next = 0;
  let numbered = false;
  return template.replace(/\{\{|\}\}|\{([^{}!]*)(![rs])?\}|[{}]/g, (text, field?: string, conversion?: string) => {
    if (text === "{{" || text === "}}") return text.slice(1);
    if (field === undefined) throw new Fault(`a lone "${text}" in a format`, `Write "${text}${text}".`);
    const isIndex = /^\d+$/.test(field);
    numbered ||= isIndex;
    const value = field === "" ? positional[next++] : isIndex ? positional[Number(field)] : named.get(field);
    if (numbered && next > 0) throw new Fault("the format mixes {} and {0}", "Use one style.");
    if (value === undefined) throw new Fault(`no value for ${text}`, "Pass it to format(). Widths are not available.");
    return conversion === "!r" ? repr(value) : str(value);
  });
}
