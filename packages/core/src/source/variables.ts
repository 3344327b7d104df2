import { type Data, type DataMap, type DataPath, entriesOf, isMap, valueAt } from "../data.ts";
import { LIMITS } from "../limits.ts";
import { fail, type Notice } from "../notice.ts";
import type { Fields } from "./parse-yaml.ts";
import { suggest } from "./suggest.ts";

const REFERENCE = /(?<!\$)\{\{ *([a-z_][\w-]*(?:\.[\w-]+)*) *\}\}/gi;

/** Replaces `{{name}}` in every value. An unknown name stays as it is, since other programs use such braces too. */
export function fillVariables(fields: Fields, variables: DataMap, notices: Notice[]): Fields {
  const names = Object.keys(variables);
  let room = LIMITS.textFileBytes;

  function find(name: string, at: DataPath): Data | undefined {
    const value = valueAt(variables, name.split("."));
    room -= JSON.stringify(value)?.length ?? 0;
    if (room < 0) {
      const message = `variables make this file larger than the limit of ${LIMITS.textFileBytes / 2 ** 20} MiB`;
      fail({ code: "limit-exceeded", ...fields.locate(at), message, hint: "Shorten them, or use them less often." });
    }
    if (value !== undefined) return value;
    const meant = suggest(name, names);
    notices.push({
      code: "unknown-variable",
      level: meant ? "error" : "warning",
      ...fields.locate(at),
      message: `there is no variable "${name}"`,
      hint: meant ? `Did you mean "${meant}"?` : "Add it under variables in bylaw.yaml. Until then it stays as text.",
    });
    return undefined;
  }

  function fill(value: Data, at: DataPath): Data {
    if (Array.isArray(value)) return value.map((item, index) => fill(item, [...at, index]));
    if (isMap(value))
      return Object.fromEntries(entriesOf(value).map(([key, child]) => [key, fill(child, [...at, key])]));
    if (typeof value !== "string" || !value.includes("{{")) return value;
    const [first] = value.matchAll(REFERENCE);
    if (first?.[0] === value) {
      const found = find(first[1] as string, at);
      return found === undefined ? value : found;
    }
    return value.replace(REFERENCE, (reference, name) => {
      const found = find(name, at);
      if (found === undefined) return reference;
      return typeof found === "object" && found !== null ? JSON.stringify(found) : String(found ?? "");
    });
  }

  return { ...fields, data: fill(fields.data, []) as DataMap };
}
