import type { Data, DataMap } from "../data.ts";
import { type Fields, parseYaml } from "./parse-yaml.ts";
import { repairYaml } from "./repair-yaml.ts";

/** Reads a header as its author meant it. Many that agents accept are not valid YAML. */
export function parseHeader(header: string, path: string, firstLine: number): Fields {
  let parsed: Fields | undefined;
  const parseInFull = () => {
    parsed ??= parseYaml(repairHeader(header), path, firstLine);
    return parsed;
  };
  const data = readSimpleHeader(header);
  return data ? { path, data, locate: (at) => parseInFull().locate(at) } : parseInFull();
}

const SIMPLE_LINE = /^([a-z][\w-]*): (.+)$/i;
const SIMPLE_TEXT = /^(?!(?:null|true|false)$)[a-z][\w ,./()'-]*(?<! )$/i;
const SIMPLE_JSON = /^(true|false|"[ !#-[\]-~]*"|\["[ !#-[\]-~]*"(, ?"[ !#-[\]-~]*")*\])$/;

/** Most headers are a few one-line values, and starting the YAML parser on each would be most of a run's time. */
export function readSimpleHeader(header: string): DataMap | undefined {
  const data = new Map<string, Data>();
  for (const line of header === "" ? [] : header.split("\n")) {
    const [, key = "", value = ""] = SIMPLE_LINE.exec(line) ?? [];
    if (data.has(key) || !SIMPLE_TEXT.test(key) || (value.startsWith("[") && TEXT_KEYS.test(key))) return undefined;
    if (SIMPLE_JSON.test(value)) data.set(key, JSON.parse(value));
    else if (SIMPLE_TEXT.test(value)) data.set(key, value);
    else return undefined;
  }
  return Object.fromEntries(data);
}

const GLOB_KEYS = /^(globs|paths|applyTo|scope)$/;
const TEXT_KEYS = /^(name|description|argument-hint|compatibility|when_to_use)$/;
/** A key at the margin, its value, and the lines that belong to it. */
const FIELD = /^([\w-]+):(?:[ \t]+(.*))?$((?:\n(?:[ \t].*|- .*|(?=\n[ \t])))*)/gm;
const PER_TARGET = /^\{\s*[\w-]+\s*:\s/;

/** Puts quotes around the values that YAML would refuse or misread, without moving any line. */
export function repairHeader(header: string): string {
  return repairYaml(header).replace(FIELD, (field, key: string, first: string | undefined, below: string) => {
    const value = first?.trimEnd() ?? "";
    if (GLOB_KEYS.test(key))
      return `${key}: ${repairGlobs(value)}${below.replace(/^([ \t]*(?:- |[\w-]+: ))(.+)/gm, (_, lead, item) => lead + repairGlobs(item))}`;
    if (!TEXT_KEYS.test(key) || !isBareText(key, value, below)) return field;
    return `${key}: '${(value + below).replaceAll("'", "''")}'`;
  });
}

function repairGlobs(written: string): string {
  const value = written.replace(/\s# .*$/, "").trim();
  if (PER_TARGET.test(value)) return written;
  const isBareList = /^\[[^"']*\]$/.test(value) && !/^\[[^[\]]*\]./.test(value);
  const isQuotedSeries = /^(["']).*\1\s*,\s*["']/.test(value);
  if (isQuotedSeries) return `[${value}]`;
  if (!isBareList && !/^[*!{@]|^\[[^"'\]]*\][^\s,]/.test(value)) return written;
  return JSON.stringify(isBareList ? value.slice(1, -1) : value);
}

function isBareText(key: string, value: string, below: string): boolean {
  // Text that starts on the next line. A key there is in lower case and has no space, as a target's id does.
  if (value === "") return /^\s*(?![a-z][\w-]*:\s)\p{L}/u.test(below) && /:(\s|$)/.test(below);
  if (PER_TARGET.test(value) || /^[|>][-+\d]*(\s+#.*)?$/.test(value)) return false;
  // Text that only begins with a quotation or a bracket. One left open is a slip, and stays an error.
  if (/^["']/.test(value)) return /^("[^"\\]*"|'[^']*')(?!')\s*[^\s#]/.test(value);
  if (/^[[{]/.test(value)) return /[\]}]/.test(value) && (key === "argument-hint" || !/^\{.*\}$/.test(value));
  // A colon in a sentence, a reference such as #12, or a first character that YAML reserves.
  return /:(\s|$)|\s#\S|^[*&!%@`|>,]|^[-?]\s/.test(value + below);
}
