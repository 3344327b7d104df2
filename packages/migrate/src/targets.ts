import type { DataMap } from "@bylaw/core";
import { canonical, type Data, entriesOf, isMap } from "@bylaw/core/import";
import { mapOf, unlessEmpty } from "./values.ts";

export const TARGETS = ["claude", "codex", "cursor", "copilot"] as const;
export type Target = (typeof TARGETS)[number];

/** What the tools call each agent. Whoever asks for a plain AGENTS.md gets one with Codex. */
const NAMES: Record<Target, string[]> = {
  claude: ["claude", "claudecode", "claudecode-legacy", "claude-code"],
  codex: ["codex", "codexcli", "agentsmd"],
  cursor: ["cursor"],
  copilot: ["copilot", "copilotcli"],
};

export const targetsNamed = (names: string[]): Target[] =>
  TARGETS.filter((target) => names.includes("*") || NAMES[target].some((name) => names.includes(name)));

export const isAgentName = (name: string) => targetsNamed([name]).length > 0;

/** The keys under an agent's name, in any of its spellings. */
export const blockFor = (target: Target, map: DataMap): DataMap =>
  Object.assign({}, ...NAMES[target].toReversed().map((name) => mapOf(map[name])));

/** One target's header, server or hook. `native` holds its own keys, with no id above them. */
export type Variant = [Target, DataMap];

/** Writes once what all the targets agree on, and the rest as values by target. */
export function joinVariants(variants: Variant[]): DataMap {
  const keys = new Set(variants.flatMap(([, values]) => entriesOf(values).map(([key]) => key)));
  keys.delete("native");
  const shared = [...keys].map((key) => [key, joinValues(variants.map(([target, values]) => [target, values[key]]))]);
  const native = variants.map(([target, values]) => [target, unlessEmpty(mapOf(values.native))]);
  return compact({ ...Object.fromEntries(shared), native: unlessEmpty(compact(Object.fromEntries(native))) });
}

function joinValues(values: [Target, Data | undefined][]): Data | undefined {
  const isSame = new Set(values.map(([, value]) => canonical(value))).size === 1;
  return isSame ? values[0]?.[1] : compact(Object.fromEntries(values));
}

export const compact = (map: DataMap): DataMap => Object.fromEntries(entriesOf(map));

/** What a target gets of a value that may be `{ default, claude, … }`. */
export function valueFor(target: Target, value: Data | undefined): Data | undefined {
  const keys = isMap(value) ? Object.keys(value) : [];
  const isByTarget = keys.length > 0 && keys.every((key) => key === "default" || Object.hasOwn(NAMES, key));
  return isMap(value) && isByTarget ? (value[target] ?? value.default ?? undefined) : value;
}

export const valuesFor = (target: Target, map: DataMap): DataMap =>
  compact(Object.fromEntries(entriesOf(map).map(([key, value]) => [key, valueFor(target, value)])));
