import type * as z from "zod/mini";
import { type Data, type DataMap, type DataPath, entriesOf, isMap, lookUp, valueAt, withValue } from "../data.ts";
import type { Flags } from "../flags/flag-schema.ts";
import { type Notice, reasonOf } from "../notice.ts";
import { coerce } from "../source/coerce.ts";
import type { Fields } from "../source/parse-yaml.ts";
import { readFields } from "../source/read-fields.ts";
import { variablesOf } from "../source/read-settings.ts";
import { hintFor } from "../source/suggest.ts";
import { fillVariables } from "../source/variables.ts";
import { CHECK_DEFAULTS, type GitHooks, gitHooksSchemas, ON_BY_DEFAULT, TOOLS } from "./git-hooks-schema.ts";
import { type Loosening, reviewLoosenings } from "./review-loosenings.ts";

/** Merges `gitHooks` of the settings files, check by check and command by command. The later file wins, but not over a flag. */
export function readGitHooks(files: Fields[], flags: Flags, notices: Notice[]): GitHooks {
  const top: Pick<GitHooks, "state" | "runner"> = { state: "unset", runner: "auto" };
  const options: Record<string, DataMap> = structuredClone(CHECK_DEFAULTS);
  const on = new Set(ON_BY_DEFAULT);
  const tools = Object.fromEntries(TOOLS.map((name) => [name, "auto"])) as GitHooks["tools"];
  const commands = new Map<string, GitHooks["commands"][number]>();
  const loosenings: Loosening[] = [];

  for (const written of files.filter(({ data }) => data.gitHooks !== undefined)) {
    const file = fillVariables({ ...written, data: { gitHooks: written.data.gitHooks } }, variablesOf(files), []);
    const schemas = gitHooksSchemas();
    const { membersOf, read, report } = readerOf(file, notices);
    const given = file.data.gitHooks ?? null;
    top.state = switchOf(given) === false ? "off" : "on";
    if (top.state === "off") loosenings.push({ file: written, at: [] });
    if (switchOf(given) !== undefined) continue;
    const sections = read([], schemas.top, given);
    top.runner = sections.runner ?? top.runner;

    for (const [name, value] of membersOf(["checks"], sections.checks as Data, Object.keys(CHECK_DEFAULTS))) {
      const schema: z.ZodMiniObject = schemas.checks[name as keyof typeof CHECK_DEFAULTS];
      if (switchOf(value) === false) on.delete(name);
      else on.add(name);
      if (!on.has(name)) loosenings.push({ file: written, at: ["checks", name] });
      if (switchOf(value) !== undefined) continue;
      const [first] = Object.keys(schema.shape).filter((key) => key !== "exclude");
      const values = read(["checks", name], schema, first && !isMap(value) ? { [first]: value } : value);
      const flaw = typeof values.pattern === "string" && flawIn(values.pattern);
      if (flaw) report("invalid-value", ["checks", name, "pattern"], flaw, "Mend the regular expression.");
      if (values.exclude) loosenings.push({ file: written, at: ["checks", name, "exclude"] });
      options[name] = { ...options[name], ...(values as DataMap) };
    }

    const asLevel = (value: Data) => ({ true: "on", false: "off" })[String(switchOf(value))] ?? value;
    const levels = entriesOf((sections.tools ?? {}) as DataMap).map(([name, value]) => [name, asLevel(value)]);
    Object.assign(tools, read(["tools"], schemas.tools, Object.fromEntries(levels)));

    for (const [name, value] of entriesOf((sections.commands ?? {}) as DataMap)) {
      commands.delete(name);
      if (value === false) continue;
      const command = read(["commands", name], schemas.command, typeof value === "string" ? { run: value } : value);
      commands.set(name, { name, files: [], stage: "pre-commit", ...command });
    }
  }
  notices.push(...reviewLoosenings(loosenings, files, flags, { isOff: top.state === "off", on }));
  if (flags.securityScan.value) on.add("secrets");
  if (flags.driftDetection.locked && flags.driftDetection.value !== "off") on.add("drift");
  const checks = Object.fromEntries(Object.entries(options).map(([name, values]) => [name, on.has(name) && values]));
  return { ...top, checks: checks as GitHooks["checks"], tools, commands: [...commands.values()] };
}

/** A key with nothing after it turns its subject on. */
function switchOf(value: Data): boolean | undefined {
  const meant =
    value === null || (lookUp({ on: true, off: false }, String(value)) ?? coerce(value, { type: "boolean" }));
  return typeof meant === "boolean" ? meant : undefined;
}

function flawIn(pattern: string): string | undefined {
  try {
    return void (pattern.startsWith("^") && new RegExp(pattern));
  } catch (error) {
    return reasonOf(error);
  }
}

function readerOf(file: Fields, notices: Notice[]) {
  const report = (code: string, at: DataPath, message: string, hint: string) =>
    notices.push({ code, level: "error", ...file.locate(["gitHooks", ...at]), message, hint });

  /** A check that is silently not run is worse than an error, so no unknown key is a mere warning here. */
  function membersOf(at: DataPath, map: Data | undefined, known: string[]): [string, Data][] {
    return entriesOf(isMap(map) ? map : {}).filter(([key]) => {
      if (known.includes(key)) return true;
      const isTool = TOOLS.some((tool) => tool === key);
      const hint = isTool ? "Move it to gitHooks.tools." : known.length > 0 ? hintFor(key, known) : "Remove it.";
      report("unknown-key", [...at, key], `unknown key "${key}"`, hint);
      return false;
    });
  }

  function read<Schema extends z.ZodMiniObject>(at: DataPath, schema: Schema, value: Data): z.infer<Schema> {
    const path = ["gitHooks", ...at];
    const known = isMap(value) ? Object.fromEntries(membersOf(at, value, Object.keys(schema.shape))) : value;
    if (valueAt(file.data, path) !== undefined && !isMap(known) && known !== null) {
      const [key, example = "…"] = [at.at(-1) ?? "gitHooks", Object.keys(schema.shape)[0]];
      const hint = example === "…" ? "Write true or false." : `Write it like this: ${key}: { ${example}: … }`;
      report(
        "invalid-value",
        at,
        `"${key}" cannot be ${Array.isArray(known) ? "a list" : JSON.stringify(known)}`,
        hint,
      );
      return {} as z.infer<Schema>;
    }
    const fields = { ...file, data: withValue({}, path, known) as DataMap };
    return readFields(
      fields,
      path,
      { schema: () => schema, perTarget: [] },
      { target: "default", knownTargets: [], notices },
    ).values;
  }

  return { membersOf, read, report };
}
