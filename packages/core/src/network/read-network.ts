import { isMap, valueAt } from "../data.ts";
import type { Notice, Position } from "../notice.ts";
import type { Fields } from "../source/parse-yaml.ts";
import { readFields } from "../source/read-fields.ts";
import { variablesOf } from "../source/read-settings.ts";
import { fillVariables } from "../source/variables.ts";
import { type HostEntry, type HostRules, type NetworkPolicy, networkSchema } from "./network-policy.ts";

/** What one settings file says. */
export interface NetworkLayer {
  values: Partial<Omit<NetworkPolicy, "source">>;
  locate(key?: string): Position;
}

/** Once a layer has said one of these, no later one can say otherwise. */
const RESTRICTIONS = { mode: "limited", allowLocal: false, dangerouslyAllowNonLoopback: false } as const;

const DEFAULTS = {
  mode: "full",
  allowLocal: false,
  mitm: false,
  upstream: false,
  dangerouslyAllowNonLoopback: false,
} as const;

/** One layer for each file with the key. The modes that are off are checked too. */
export async function readNetworkLayers(
  files: Fields[],
  loadRules: (() => HostRules | Promise<HostRules>) | undefined,
  notices: Notice[],
): Promise<NetworkLayer[]> {
  const placesIn = ({ data }: Fields) =>
    [["network"], ...Object.keys(isMap(data.modes) ? data.modes : {}).map((name) => ["modes", name, "network"])].filter(
      (at) => isMap(valueAt(data, at)),
    );
  const places = files.flatMap((file) => placesIn(file).map((at) => ({ file, at })));
  const [first] = places;
  if (!first) return [];
  const rules = await loadRules?.();
  if (!rules) {
    const hint = 'Install @bylaw/network-proxy, and pass its "/policy" entry to load as "hostRules".';
    const message = '"network" cannot be read without the host rules';
    notices.push({ code: "no-host-rules", level: "error", ...first.file.locate(first.at), message, hint });
    return [];
  }
  const variables = variablesOf(files);
  return places.flatMap(({ file, at }) => {
    const locate: Fields["locate"] = ([, ...below]) => file.locate([...at, ...below]);
    const own = { path: file.path, data: { network: valueAt(file.data, at) }, locate };
    const layer = readLayer(fillVariables(own, variables, []), rules, notices);
    return at.length === 1 ? [layer] : [];
  });
}

function readLayer(file: Fields, rules: HostRules, notices: Notice[]): NetworkLayer {
  const audience = { target: "default", knownTargets: [], notices };
  const { values, locate } = readFields(file, ["network"], { schema: networkSchema, perTarget: [] }, audience);
  const lists = (["allow", "deny"] as const).flatMap((key) => {
    const entries = values[key]?.flatMap((written, index): HostEntry[] => {
      const [pattern, source] = [rules.parsePattern(written), locate(key, index)];
      if ("host" in pattern) return [{ ...pattern, source }];
      notices.push({ code: "invalid-host", level: "error", ...source, ...pattern });
      return [];
    });
    return entries ? [[key, entries]] : [];
  });
  return {
    values: { ...values, ...Object.fromEntries(lists) },
    locate: (key) => (key ? locate(key) : file.locate(["network"])),
  };
}

/**
 * The later layer wins, except that denials add up and restrictions stay. Those of `team` hold even if `layers` lack
 * them, as when a personal file turns the team's mode off.
 */
export function mergeNetwork(
  layers: NetworkLayer[],
  notices: Notice[],
  team: NetworkLayer[] = [],
): NetworkPolicy | undefined {
  const chosen = layers.length > 0 ? layers : team;
  const last = chosen.at(-1);
  if (!last) return undefined;
  const all = [...team, ...layers];
  const merged: NetworkPolicy = Object.assign({ ...DEFAULTS, allow: [] }, ...chosen.map(({ values }) => values));

  for (const [key, restriction] of Object.entries(RESTRICTIONS) as [keyof typeof RESTRICTIONS, unknown][]) {
    const strict = all.find(({ values }) => values[key] === restriction);
    if (!strict || merged[key] === restriction) continue;
    Object.assign(merged, { [key]: restriction });
    const loose = chosen.findLast(({ values }) => key in values);
    if (!loose) continue;
    const { path, line } = strict.locate(key);
    notices.push({
      code: "network-loosened",
      level: "warning",
      ...loose.locate(key),
      message: `"${key}" has no effect here, since ${path}:${line} sets it to ${restriction}`,
      hint: "Remove it here, or have it removed there.",
    });
  }
  if (!chosen.some(({ values }) => values.allow)) {
    const message = '"network" has no "allow", so every host is blocked';
    const hint = 'List the hosts that agents may reach, or write "allow: []" if none.';
    notices.push({ code: "network-closed", level: "warning", ...last.locate(), message, hint });
  }
  const deny = all.flatMap(({ values }) => values.deny ?? []);
  return { ...merged, allow: distinct(merged.allow), deny: distinct(deny), source: last.locate() };
}

function distinct(entries: HostEntry[]): HostEntry[] {
  const seen = new Set<string>();
  return entries.filter(({ text }) => !seen.has(text) && seen.add(text));
}
