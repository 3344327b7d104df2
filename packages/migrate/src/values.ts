import type { DataMap } from "@bylaw/core";
import { type Data, entriesOf, isMap } from "@bylaw/core/import";

// Another tool's file may hold anything under any key, so each value is read as what it should be, or as nothing.

export const mapOf = (value: Data | undefined): DataMap => (isMap(value) ? value : {});

export const textOf = (value: Data | undefined) => (typeof value === "string" && value ? value : undefined);

/** People write a list, or one value in its place. */
export const textsOf = (value: Data | undefined) => [value].flat().filter((item) => typeof item === "string");

export const pick = (map: DataMap, keys: string[]): DataMap =>
  Object.fromEntries(entriesOf(map).filter(([key]) => keys.includes(key)));

export const omit = (map: DataMap, keys: string[]): DataMap =>
  Object.fromEntries(entriesOf(map).filter(([key]) => !keys.includes(key)));

/** Only the keys that `names` has, under their new names. */
export const rename = (map: DataMap, names: Record<string, string>): DataMap =>
  Object.fromEntries(entriesOf(pick(map, Object.keys(names))).map(([key, value]) => [names[key], value]));

export const unlessEmpty = <T extends object>(value: T) =>
  Object.values(value).some((member) => member !== undefined) ? value : undefined;
