import { canonical, type Data, type DataMap, entriesOf, isMap, lookUp, mergeMaps } from "../../data.ts";

/** An agent whose file lacks these loses nothing by getting them. */
const HARMLESS = ["description", "priority", "argument-hint", "name"];

/** One header, hook or server from each agent's version of it. Where they differ, the value is given by target. */
export function mergeFields(versions: [agent: string, fields: DataMap][], ownKeys: string[] = []): DataMap {
  const names = new Set(versions.flatMap(([, fields]) => entriesOf(fields).map(([key]) => key)));
  names.delete("native");
  const merged = [...names].map((key) => {
    const values = versions.map(([agent, fields]) => [agent, lookUp(fields, key)] as const);
    const given = values.filter(([, value]) => value !== undefined);
    return [key, ownKeys.includes(key) ? Object.fromEntries(given) : byTarget(HARMLESS.includes(key) ? given : values)];
  });
  const natives = versions.map(([, { native }]) => native).filter(isMap);
  return { ...Object.fromEntries(merged), native: natives.length > 0 ? natives.reduce(mergeMaps) : undefined };
}

function byTarget(values: (readonly [string, Data | undefined])[]): Data | undefined {
  const first = values[0]?.[1];
  const others = values.filter(([, value]) => canonical(value) !== canonical(first));
  if (others.length === 0) return first;
  return { default: first, ...Object.fromEntries(others.map(([agent, value]) => [agent, value ?? null])) };
}
