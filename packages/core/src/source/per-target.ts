import { type Data, type DataMap, entriesOf, isMap, lookUp } from "../data.ts";
import type { Notice, Position } from "../notice.ts";
import { suggest } from "./suggest.ts";

/** The target that values are being chosen for. */
export interface Audience {
  target: string;
  /** Every id that names an agent, whether or not it is a target here. */
  knownTargets: string[];
  notices: Notice[];
}

/** `type` is what the field holds when it is not given by target. */
export function isPerTarget(value: Data | undefined, type: string, knownTargets: string[]): value is DataMap {
  if (!isMap(value)) return false;
  const entries = entriesOf(value);
  const namesTarget = ([key]: [string, Data]) => key === "default" || knownTargets.includes(key);
  if (type === "unknown") return entries.length > 0 && entries.every(namesTarget);
  if (type === "record")
    return entries.some(namesTarget) && entries.every(([, child]) => child === null || isMap(child));
  // With no known id in it, `tools: { read: true }` is a value of the wrong form. Dropping it would grant every tool.
  const couldBeChoice = ([key, child]: [string, Data]) =>
    /^[a-z][\w-]*$/.test(key) && (Array.isArray(child) || ["string", type].includes(typeof child));
  return entries.some(namesTarget) || entries.every(couldBeChoice);
}

/** People write `[claude, codex]` or `claude, codex`. */
export function splitIds(written: Data | undefined): string[] {
  return [written].flat().flatMap((list) => (typeof list === "string" ? (list.match(/[^\s,]+/g) ?? []) : []));
}

/** Does a definition's `targets` take this one in? */
export function isTargeted(targets: Data | undefined, { target }: Audience): boolean {
  return targets === undefined || splitIds(targets).some((id) => id === target || id === "*");
}

/** The key of a per-target value that applies to the audience. */
export function chooseKey(value: DataMap, audience: Audience, locate: (key: string) => Position): string {
  for (const key of Object.keys(value)) checkTargetId(key, audience, () => locate(key), ["default"]);
  return lookUp(value, audience.target) === undefined ? "default" : audience.target;
}

/** An id that is merely unknown may belong to an agent that other projects sharing this file use. */
export function checkTargetId(id: string, audience: Audience, locate: () => Position, others: string[] = []): void {
  const known = [...audience.knownTargets, ...others];
  if (known.includes(id)) return;
  const meant = suggest(id, known) ?? audience.knownTargets.find((target) => id.includes(target));
  audience.notices.push({
    code: "unknown-target",
    level: meant ? "error" : "warning",
    ...locate(),
    message: `unknown target "${id}"`,
    hint: meant ? `Did you mean "${meant}"?` : `Known here: ${audience.knownTargets.join(", ")}.`,
  });
}
