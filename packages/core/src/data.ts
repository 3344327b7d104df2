/** What JSON, YAML and TOML have in common. */
export type Data = string | number | boolean | null | Data[] | DataMap;

/** A key whose value is `undefined` counts as absent. */
export interface DataMap {
  [key: string]: Data | undefined;
}

/** The way to a value: map keys and list indexes. */
export type DataPath = readonly (string | number)[];

export function isMap(value: unknown): value is DataMap {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function entriesOf(map: DataMap): [string, Data][] {
  return Object.entries(map).filter((entry): entry is [string, Data] => entry[1] !== undefined);
}

/** Looks a user's key up without finding `constructor` and its kin. */
export function lookUp<T>(table: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

export function valueAt(data: Data | undefined, path: DataPath): Data | undefined {
  return path.reduce<Data | undefined>((value, step) => {
    if (typeof step === "number") return Array.isArray(value) ? value[step] : undefined;
    return isMap(value) ? lookUp(value, step) : undefined;
  }, data);
}

/** A copy with the value at `path` set, or removed when `value` is undefined. */
export function withValue(data: Data | undefined, path: DataPath, value: Data | undefined): Data | undefined {
  const [step, ...rest] = path;
  if (step === undefined) return value;
  const child = withValue(valueAt(data, [step]), rest, value);
  if (typeof step === "number") {
    const list = Array.isArray(data) ? data : [];
    return child === undefined ? list.toSpliced(step, 1) : list.toSpliced(step, 1, child);
  }
  return Object.fromEntries(entriesOf({ ...(isMap(data) && data), [step]: child }));
}

/** Maps merge; anything else is replaced by the later value. */
export function mergeMaps(earlier: DataMap, later: DataMap): DataMap {
  const merged = entriesOf(later).map(([key, value]) => {
    const before = lookUp(earlier, key);
    return [key, isMap(before) && isMap(value) ? mergeMaps(before, value) : value];
  });
  return { ...earlier, ...Object.fromEntries(merged) };
}

/** JSON with sorted keys, so that equal data gives equal text. */
export function canonical(data: Data | undefined): string {
  const sortKeys = (_: string, value: unknown) =>
    isMap(value) ? Object.fromEntries(entriesOf(value).sort(([a], [b]) => compareText(a, b))) : value;
  return JSON.stringify(data, sortKeys) ?? "";
}

/** Orders by code unit. `localeCompare` would make the output depend on the machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, [T, ...T[]]> {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
