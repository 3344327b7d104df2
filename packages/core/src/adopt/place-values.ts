import { canonical, type Data, type DataMap, type DataPath, isMap, lookUp, valueAt } from "../data.ts";
import { collectErrors } from "../notice.ts";
import { normalizeGlobs, splitOutsideBrackets } from "../source/globs.ts";
import { isPerTarget } from "../source/per-target.ts";
import { RULE_ALIASES } from "../source/schemas.ts";
import type { SourceEdit } from "./edit-source.ts";
import { byHand, refuse } from "./refuse.ts";

/** A header or a server in the source, and the targets whose form of it was edited. */
export interface Written {
  path: string;
  /** The way to it in its file. */
  at: DataPath;
  values: DataMap;
  targets: string[];
  knownTargets: string[];
}

const MAPS = ["env", "headers", "metadata"];
const NAME_LISTS = ["tools", "disallowedTools", "skills", "mcpServers"];
const VARIABLE = /(?<!\$)\{\{ *[\w.-]+ *\}\}/;

/**
 * The edits that take the source from one reading of an output to another, both in the source's own keys. A change
 * goes to every agent, unless the value was this agent's own or this agent had only a translation of it.
 */
export function placeValues(written: Written, before: DataMap, after: DataMap): SourceEdit[] {
  const { path, targets, knownTargets } = written;
  const set = (key: DataPath, value: Data | undefined): SourceEdit[] => [{ path, key: [...written.at, ...key], value }];

  function keepVariables(key: DataPath, value: Data | undefined): void {
    const variable = VARIABLE.exec(canonical(value))?.[0];
    if (variable) refuse(`"${key.join(".")}" is made from the variable ${variable} in ${path}`, byHand(path));
  }

  function place(key: DataPath, old: Data | undefined, value: Data | undefined): SourceEdit[] {
    if (canonical(old) === canonical(value)) return [];
    const source = valueAt(written.values, key) ?? undefined;
    const mayVary = key[0] !== "native" && (key.length === 1 || (key.length === 2 && MAPS.includes(String(key[0]))));
    const type = key.length === 1 && MAPS.includes(String(key[0])) ? "record" : "unknown";
    if (mayVary && isPerTarget(source, type, knownTargets)) return placeByTarget(key, source, old, value);

    if (isMap(source) && [old, value].every((side) => side === undefined || isMap(side))) {
      const steps = new Set([old, value].flatMap((side) => Object.keys(side ?? {})));
      return [...steps].flatMap((step) => place([...key, step], valueAt(old, [step]), valueAt(value, [step])));
    }
    if (Array.isArray(source) && Array.isArray(old) && Array.isArray(value) && source.length === old.length) {
      // Where the lengths differ, items move, and one that the agent has in another spelling would be lost.
      if (value.length === old.length || old.every((item, index) => canonical(item) === canonical(value[index]))) {
        return value.flatMap((item, index) => place([...key, index], old[index], item));
      }
    }
    keepVariables(key, source);
    const isOwn = key[0] === "model" && source === undefined;
    if (mayVary && (isOwn || (source !== undefined && !isFaithful(String(key[0]), source, old)))) {
      const own = targets.map((target) => [target, value ?? null]);
      return set(key, Object.fromEntries([...(source === undefined ? [] : [["default", source]]), ...own]));
    }
    const isOneLine = typeof source === "string" && Array.isArray(value) && value.length > 0 && key[0] !== "args";
    return set(key, isOneLine ? value.join(", ") : value);
  }

  function placeByTarget(key: DataPath, source: DataMap, old: Data | undefined, value: Data | undefined) {
    return targets.flatMap((target) => {
      if (lookUp(source, target) != null && value !== undefined) return place([...key, target], old, value);
      keepVariables(key, lookUp(source, target) ?? source.default);
      return set([...key, target], value ?? null);
    });
  }

  /** Where the source has a key that an output shows at its top. */
  function keyFor(name: string): DataPath {
    const owner = targets.find((target) => valueAt(written.values, ["native", target, name]) !== undefined);
    const alias = Object.keys(written.values).find((key) => lookUp(RULE_ALIASES, key) === name);
    return owner ? ["native", owner, name] : [name in written.values ? name : (alias ?? name)];
  }

  const chosen = (value: Data | undefined) =>
    isPerTarget(value, "unknown", knownTargets) ? (lookUp(value, targets[0] ?? "") ?? value.default) : value;
  const names = [...new Set([...Object.keys(before), ...Object.keys(after)])].filter((name) => name !== "targets");
  const edits = names.flatMap((name) =>
    name === "native"
      ? place([name], before.native, after.native)
      : place(keyFor(name), chosen(lookUp(before, name)), chosen(lookUp(after, name))),
  );
  // It would beat the new scope.
  const gainsScope = written.values.alwaysApply === true && before.globs === undefined && after.globs !== undefined;
  return gainsScope ? [...edits, ...set(["alwaysApply"], undefined)] : edits;
}

/** Did the agent get all of a value, in whatever spelling? */
function isFaithful(key: string, source: Data, shown: Data | undefined): boolean {
  const meaningOf = (value: Data | undefined) => {
    const items = [value ?? []].flat().map((item) => (typeof item === "string" ? item.trim() : canonical(item)));
    if (NAME_LISTS.includes(key)) return items.flatMap((names) => splitOutsideBrackets(names, /[,\s]/)).sort();
    const isScope = key === "globs" || key in RULE_ALIASES;
    if (isScope) return collectErrors([], () => normalizeGlobs(items, () => ({ path: "" })).sort());
    return items.map((text) => text.replace(/\s+/g, " "));
  };
  return canonical(meaningOf(source)) === canonical(meaningOf(shown));
}
