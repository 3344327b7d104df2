import { type Data, type DataMap, entriesOf, isMap } from "../data.ts";
import { markFor } from "./mark.ts";

/** A whole TOML file that names its source. */
export function tomlFile(source: string, data: DataMap): string {
  return `# ${markFor(source)}\n${printPairs(data)}\n`;
}

export function printPairs(data: DataMap): string {
  return presentEntries(data)
    .map(([key, value]) => `${printKey([key])} = ${printValue(value)}`)
    .join("\n");
}

export function printKey(path: readonly (string | number)[]): string {
  return path.map((step) => (/^[\w-]+$/.test(String(step)) ? step : printInline(String(step)))).join(".");
}

/** Long text keeps its lines, where smol-toml would join them, so that people can read it and git can merge it. */
export function printValue(value: Data): string {
  if (typeof value !== "string" || !value.endsWith("\n")) return printInline(value);
  const escaped = value
    .replaceAll("\\", "\\\\")
    .replaceAll('"""', '""\\"')
    .replace(/[^\P{Cc}\n\t]/gu, escapeCharacter);
  return `"""\n${escaped}"""`;
}

export function printInline(value: Data): string {
  if (Array.isArray(value)) return `[${value.map(printInline).join(", ")}]`;
  if (!isMap(value)) return JSON.stringify(value).replace(/\p{Cc}/gu, escapeCharacter);
  const pairs = presentEntries(value).map(([key, child]) => `${printKey([key])} = ${printInline(child)}`);
  return pairs.length > 0 ? `{ ${pairs.join(", ")} }` : "{}";
}

/** TOML has no null. */
const presentEntries = (data: DataMap) => entriesOf(data).filter(([, value]) => value !== null);

export function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}
