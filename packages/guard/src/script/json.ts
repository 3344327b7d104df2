export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Undefined unless the text is a JSON object. On Windows some agents put a byte order mark first. */
export function parseFields(text: string): Fields | undefined {
  try {
    const value: unknown = JSON.parse(text.replace(/^\uFEFF/, ""));
    return isFields(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

export const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** The fields, and each of `names` filled in from the first of its other names that has a value. One inside it wins. */
export function withNames(fields: Fields, names: Record<string, string[]> = {}): Fields {
  const valueAt = (path: string) => path.split(".").reduce<unknown>((value, key) => Object(value)[key], fields);
  const found = Object.entries(names).map(([name, paths]) => [
    name,
    [...paths.filter((path) => path.startsWith(`${name}.`)), name, ...paths]
      .map(valueAt)
      .find((value) => value !== undefined && value !== null),
  ]);
  return { ...fields, ...Object.fromEntries(found.filter(([, value]) => value !== undefined)) };
}
