import { canonical, type Data, type DataMap, entriesOf, isMap, lookUp } from "../data.ts";
import type { Notice } from "../notice.ts";
import { coerce } from "../source/coerce.ts";
import type { Fields } from "../source/parse-yaml.ts";
import { readFields } from "../source/read-fields.ts";
import { variablesAt, variablesOf } from "../source/read-settings.ts";
import { hintFor } from "../source/suggest.ts";
import { fillVariables } from "../source/variables.ts";
import { DEFAULTS, type Flag, type FlagName, type Flags, flagsSchema } from "./flag-schema.ts";

/** What `true` and `false` mean for a flag that has levels. */
const LEVELS: Record<string, [on: string, off: string]> = {
  typeChecking: ["basic", "off"],
  driftDetection: ["error", "off"],
  jsFormatLint: ["auto", "off"],
  pythonTypeChecker: ["auto", "off"],
  commitTypeCheck: ["on", "off"],
  commitTestRun: ["on", "off"],
};

/** The later file wins, unless the flag is locked. The locks of `team` hold even if these files lack them. */
export function readFlags(files: Fields[], notices: Notice[], team?: Flags): Flags {
  const flags: Record<string, Flag> = {};
  for (const [name, value] of Object.entries(DEFAULTS)) flags[name] = { value, locked: false };
  const variables = variablesOf(files);
  for (const file of files.filter(({ data }) => isMap(data.flags))) {
    const read = (values: DataMap) =>
      flagsIn(fillVariables({ ...file, data: { flags: file.data.flags } }, values, []), notices);
    // A later layer's variables must not change a locked value.
    const locks = read(variablesAt(files, file)).filter(([, { locked }]) => locked);
    for (const [name, flag] of new Map([...read(variables), ...locks]))
      flags[name] = later(name, flags[name] as Flag, flag, notices);
  }
  for (const [name, lock] of Object.entries(team ?? {})) {
    const own = flags[name] as Flag;
    if (lock.locked) flags[name] = own.source ? later(name, lock, own, notices) : lock;
  }
  return flags as Flags;
}

function later(name: string, earlier: Flag, flag: Flag, notices: Notice[]): Flag {
  if (!earlier.locked) return flag;
  const spelling = ({ value }: Flag) => canonical(Array.isArray(value) ? value.toSorted() : value);
  if (spelling(earlier) !== spelling(flag)) {
    const lock = `${earlier.source?.path}:${earlier.source?.line}`;
    notices.push({
      code: "locked-flag",
      level: "error",
      ...flag.source,
      message: `"${name}" cannot be changed, since ${lock} locks it as ${spelling(earlier)}`,
      hint: "Remove it here, or have it unlocked there.",
    });
  }
  return earlier;
}

function flagsIn(file: Fields, notices: Notice[]): [string, Flag][] {
  const locks = new Set<string>();
  const values = entriesOf(Object(file.data.flags)).map(([name, written]) => {
    if (isMap(written) && isLocked(file, name, written, notices)) locks.add(name);
    const value = isMap(written) ? written.value : written;
    return [name, typeof value === "boolean" ? (lookUp(LEVELS, name)?.[value ? 0 : 1] ?? value) : value];
  });
  const plain = { ...file, data: { flags: Object.fromEntries(values) } };
  const audience = { target: "default", knownTargets: [], notices };
  const reading = readFields(plain, ["flags"], { schema: flagsSchema, perTarget: [] }, audience);
  return Object.keys(reading.values).map((name) => [
    name,
    { value: reading.values[name as FlagName] ?? false, locked: locks.has(name), source: reading.locate(name) },
  ]);
}

function isLocked(file: Fields, name: string, written: Record<string, Data | undefined>, notices: Notice[]): boolean {
  const report = (code: string, key: string, message: string, hint: string) =>
    notices.push({ code, level: "error", ...file.locate(["flags", name, key]), message, hint });
  const unknown = Object.keys(written).filter((key) => key !== "value" && key !== "locked");
  for (const key of unknown) report("unknown-key", key, `unknown key "${key}"`, hintFor(key, ["value", "locked"]));
  const example = `Write it like this: ${name}: { value: …, locked: true }`;
  if (written.value == null && unknown.length === 0) report("missing-key", "value", '"value" is missing', example);
  const locked = coerce(written.locked ?? false, { type: "boolean" });
  if (typeof locked !== "boolean") report("invalid-value", "locked", '"locked" must be true or false', example);
  return locked === true;
}
