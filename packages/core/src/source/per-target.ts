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

/** What a field holds when it is not given by target. */
export type FieldShape = "map" | "other" | "unknown";

export function isPerTarget(value: Data | undefined, shape: FieldShape, knownTargets: string[]): value is DataMap {
  if (!isMap(value)) return false;
  if (shape === "other") return true;
  const entries = entriesOf(value);
  const namesTarget = ([key]: [string, Data]) => key === "default" || knownTargets.includes(key);
  if (shape === "unknown") return entries.length > 0 && entries.every(namesTarget);
  return entries.some(namesTarget) && entries.every(([, child]) => child === null || isMap(child));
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
  const meant = suggest(id, known) ?? known.find((target) => id.includes(target));
  audience.notices.push({
    code: "unknown-target",
    level: meant ? "error" : "warning",
    ...locate(),
    message: `unknown target "${id}"`,
    hint: meant ? `Did you mean "${meant}"?` : `Known here: ${known.join(", ")}.`,
  });
}
