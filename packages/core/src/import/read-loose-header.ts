import type { DataMap } from "../data.ts";
import { collectErrors } from "../notice.ts";
import { parseHeader } from "../source/parse-header.ts";

const KEY = /^([\w-]+):/;
/** Descriptions often hold a dialogue, with lines such as `user: …`. Only these keys end one. */
const ENDS_DESCRIPTION =
  /^(name|tools|disallowedTools|allowed-tools|model|effort|color|skills|permissionMode|readonly|globs|paths|applyTo|alwaysApply|argument-hint):/;

/**
 * Reads a header that is not YAML key by key, as some clients do. Only a description and globs are taken as they
 * stand: a guess at any other value could allow something.
 */
export function readLooseHeader(header: string, path: string): DataMap | undefined {
  const fields: string[] = [];
  for (const line of header.trim().split("\n")) {
    const last = fields.at(-1);
    const isNew = last === undefined || (last.startsWith("description:") ? ENDS_DESCRIPTION : KEY).test(line);
    if (isNew) fields.push(line);
    else fields[fields.length - 1] += `\n${line}`;
  }

  const data = new Map<string, DataMap[string]>();
  for (const field of fields) {
    const key = KEY.exec(field)?.[1];
    if (key === undefined || data.has(key)) return undefined;
    const parsed = collectErrors([], () => parseHeader(field, path, 1).data);
    const text = field.slice(key.length + 1).trim();
    if (parsed && Object.keys(parsed).length === 1) data.set(key, parsed[key]);
    else if (key === "description") data.set(key, text);
    else if (/^(globs|paths|applyTo)$/.test(key) && /^(\[.*\]|[^[\n]*)$/.test(text))
      data.set(key, text.replace(/^\[|\]$|["']/g, ""));
    else return undefined;
  }
  return Object.fromEntries(data);
}
