import {
  BylawError,
  grantsIn,
  type InspectedPreset,
  inspectPreset,
  isRemote,
  type Kind,
  type Notice,
  type RemoteLayer,
  type SourcePlan,
} from "@bylaw/core";
import { partsOf, type Sources } from "@bylaw/sources";
import { askConsent } from "./open-source.ts";
import type { CommonOptions } from "./outcome.ts";
import { partsFor } from "./parts.ts";
import { fromRoot } from "./project-path.ts";
import { openSources } from "./remote-sources.ts";
import { canAsk } from "./terminal.ts";

/** A copy follows no pin and needs no cache. */
export const openLatest = (root: string, options: CommonOptions) =>
  openSources(root, { ...options, dryRun: true }, true);

/** A path is typed from the working folder, and recorded from the project root. */
export function entryFor(root: string, typed: string): string {
  if (/^([a-z][a-z+]+|[\w.-]+@[\w.-]+):|^-/i.test(typed)) return typed;
  const [path = "", ...inner] = isRemote(typed) ? typed.split("//") : [typed];
  return [fromRoot(root, path) || ".", ...inner].join("//");
}

export function inspect(root: string, sources: Sources, layer: RemoteLayer): Promise<InspectedPreset> {
  return inspectPreset(layer, { root, ...partsFor(root, { remotes: sources }) });
}

const folderOf = (kind: Kind) => (kind === "policy" || kind === "mcp" ? kind : `${kind}s`);

/** Some things of a source, and the names of the others of their kinds. Without a name, all of that kind. */
export async function inspectParts(
  root: string,
  sources: Sources,
  entry: string,
  wanted: { kind: Kind; name?: string }[],
) {
  const parts = wanted.map(({ kind, name }) => ({ folder: folderOf(kind), name }));
  const { layer, others } = await partsOf(await sources.browse(entry), parts);
  return { preset: await inspect(root, sources, layer), others };
}

/** Lists what a plan would bring in that runs code or grants something, and goes on only with consent. */
export async function requireConsent(
  plan: SourcePlan,
  preset: InspectedPreset,
  options: CommonOptions & { dryRun?: boolean },
): Promise<Notice[]> {
  const requests = grantsIn(plan, preset).map(
    ({ path, line, summary }): Notice => ({ code: "needs-consent", level: "error", path, line, message: summary }),
  );
  if (options.trust) return requests.map((request) => ({ ...request, code: "consented", level: "info" }));
  if (options.dryRun) return requests.map((request) => ({ ...request, level: "info" }));
  if (requests.length === 0 || (canAsk(options) && (await askConsent(requests, "Copy all of this into .bylaw/?"))))
    return [];
  const hint = "Each of these needs your consent, so nothing was written. Pass --trust to give it.";
  throw new BylawError(requests.with(-1, { ...(requests.at(-1) as Notice), hint }));
}
