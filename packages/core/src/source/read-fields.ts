import type * as z from "zod/mini";
import { type Data, type DataMap, type DataPath, entriesOf, isMap, lookUp, valueAt } from "../data.ts";
import type { Notice, Position } from "../notice.ts";
import { coerce, type Expected, expectationOf } from "./coerce.ts";
import { describeGap, describeIssue } from "./describe-issue.ts";
import type { Fields } from "./parse-yaml.ts";
import { type Audience, checkTargetId, chooseKey, isPerTarget, isTargeted } from "./per-target.ts";
import { mayVaryByTarget } from "./schemas.ts";
import { suggest } from "./suggest.ts";

export interface Form<Schema extends z.ZodMiniObject> {
  schema(): Schema;
  /** Other names for a key. */
  aliases?: Record<string, string>;
  /** Keys that are kept without a word. With this list, other unknown keys are kept too, unless misspelt. */
  passes?: string[];
  /** The keys that may be given by target. Absent means all but `targets` and `native`. */
  perTarget?: readonly string[];
  /** What to tell someone who wrote this unknown key, where the form knows better than a guess at its spelling. */
  advise?(key: string): string | undefined;
}

export interface Reading<Schema extends z.ZodMiniObject> {
  values: z.infer<Schema>;
  /** Every kept key, in the author's order. */
  all: DataMap;
  /** Whether another target could get other values. */
  varies: boolean;
  isValid: boolean;
  locate(key: string, ...below: DataPath): Position;
}

/** Checks the map at `at` against a form, for one target. Keys with errors are left out of the values. */
export function readFields<Schema extends z.ZodMiniObject>(
  fields: Fields,
  at: DataPath,
  form: Form<Schema>,
  audience: Audience,
): Reading<Schema> {
  const { shape } = form.schema();
  const { notices, knownTargets } = audience;
  const written = valueAt(fields.data, at) ?? {};
  const origins = new Map<string, DataPath>();
  const locate = (key: string, ...below: DataPath) => fields.locate([...(origins.get(key) ?? [...at, key]), ...below]);
  const values = new Map<string, Data>();
  const misspelt = new Set<string | undefined>();
  let varies = false;

  function choose(value: Data, origin: DataPath, schema: Expected | undefined): [Data | undefined, DataPath] {
    if (!isPerTarget(value, schema?.type ?? "unknown", knownTargets)) return [value, origin];
    varies = true;
    const key = chooseKey(value, audience, (id) => fields.locate([...origin, id]));
    return [lookUp(value, key), [...origin, key]];
  }

  for (const [name, given] of isMap(written) ? entriesOf(written) : []) {
    const key = lookUp(form.aliases, name) ?? name;
    const expected = expectationOf(lookUp(shape, key));
    if (!expected) {
      const { isKept, meant } = judgeUnknownKey(name, form, () => fields.locate([...at, name]), notices);
      misspelt.add(meant);
      if (!isKept) continue;
    }

    const mayVary = form.perTarget?.includes(key) ?? mayVaryByTarget(key);
    let [value, origin] = mayVary ? choose(given, [...at, name], expected) : [given, [...at, name]];
    if (mayVary && expected?.type === "record" && isMap(value)) {
      const chosen = entriesOf(value).map(([id, child]) => [id, choose(child, [...origin, id], expected.of)[0]]);
      value = Object.fromEntries(chosen.filter(([, child]) => child !== undefined));
    }
    if (value === undefined || value === null || (typeof value === "string" && value.trim() === "")) continue;
    const [earlier, coerced] = [values.get(key), coerce(value, expected)];
    values.set(key, Array.isArray(earlier) ? earlier.concat(coerced) : coerced);
    origins.set(key, origin);
  }

  const issues = form.schema().safeParse(isMap(written) ? Object.fromEntries(values) : written).error?.issues ?? [];
  for (const issue of issues) {
    const [key = "", ...below] = issue.path as (string | number)[];
    const found = isMap(written) ? valueAt(values.get(String(key)), below) : written;
    const isByTarget = found === undefined && below.length === 0 && isMap(valueAt(written, [key]));
    if (found === undefined && misspelt.has(String(key))) continue;
    if (isByTarget && !isTargeted(values.get("targets"), audience)) continue;
    const problem = isByTarget
      ? describeGap(String(key), audience.target)
      : describeIssue(issue, issue.path.length > 0 ? issue.path : at, found);
    notices.push({ level: "error", ...locate(String(key), ...below), ...problem });
  }
  for (const { path } of issues) values.delete(String(path[0]));

  const all = Object.fromEntries(values);
  for (const id of isMap(all.native) ? Object.keys(all.native) : []) {
    checkTargetId(id, audience, () => locate("native", id));
  }
  return { values: all as z.infer<Schema>, all, varies, isValid: issues.length === 0, locate };
}

function judgeUnknownKey(key: string, form: Form<z.ZodMiniObject>, locate: () => Position, notices: Notice[]) {
  if (key === "$schema") return { isKept: false };
  if (form.passes?.includes(key)) return { isKept: true };
  const advice = form.advise?.(key);
  const known = [...Object.keys(form.schema().shape), ...Object.keys(form.aliases ?? {})];
  const closest = advice ? undefined : suggest(key, known);
  const meant = closest && (lookUp(form.aliases, closest) ?? closest);
  if (!meant && form.passes) return { isKept: true };

  const elsewhere = "native" in form.schema().shape ? ", or give it to one agent under native" : "";
  notices.push({
    code: "unknown-key",
    level: meant ? "error" : "warning",
    ...locate(),
    message: `unknown key "${key}"`,
    hint: advice ?? (meant ? `Did you mean "${meant}"?` : `It has no effect. Remove it${elsewhere}.`),
  });
  return { isKept: false, meant };
}
