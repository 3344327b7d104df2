import { hintFor, type Kind } from "@bylaw/core";
import { findRoot } from "../find-root.ts";
import { type Outcome, refuse } from "../outcome.ts";
import { entryFor, inspectParts, openLatest, requireConsent } from "../shared-preset.ts";
import { type AddOptions, addFrom } from "./add.ts";

export async function addFromSource(options: AddOptions, from: string, kind: Kind, name?: string): Promise<Outcome> {
  const root = findRoot(options);
  const wanted = options.all ? undefined : (options.template ?? name);
  if (!options.all && wanted === undefined) refuse("usage", `which ${kind}?`, "Give its name, or --all.");
  const { preset, others } = await inspectParts(root, openLatest(root, options), entryFor(root, from), [
    { kind, name: wanted },
  ]);
  if (wanted !== undefined && preset.collection.templates.length === 0 && others.length > 0) {
    refuse("unknown-template", `${from} has no ${kind} "${wanted}"`, hintFor(wanted, others));
  }
  return addFrom(
    preset.collection,
    { ...options, review: (plan) => requireConsent(plan, preset, options) },
    kind,
    name,
  );
}
