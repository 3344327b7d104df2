import { BylawError, type Collection, hintFor, type Kind, planAdd, type Template } from "@bylaw/core";
import { readCatalog, readSkeletons } from "../catalog.ts";
import { type ChangeOptions, changeSource } from "../change-source.ts";
import { findRoot } from "../find-root.ts";
import { kindOf, nameOf } from "../kinds.ts";
import { type Outcome, refuse } from "../outcome.ts";

export interface AddOptions extends ChangeOptions {
  template?: string;
  all?: boolean;
  from?: string;
}

export async function add(options: AddOptions, word: string, given?: string): Promise<Outcome> {
  if (word === "adapter") return (await import("./add-adapter.ts")).addAdapter(options, given);
  const kind = kindOf(word);
  const name = given === undefined ? undefined : nameOf(given);
  if (options.from !== undefined)
    return (await import("./add-from.ts")).addFromSource(options, options.from, kind, name);
  if (options.all || options.template !== undefined) return addFrom(readCatalog(), options, kind, name);
  if (name === undefined) refuse("usage", `the ${kind} needs a name`, "Give one, or --template NAME, or --all.");

  const isInCatalog = readCatalog().templates.some((template) => template.kind === kind && template.name === name);
  const instead = `\nThe catalog has one of this name. To take that instead: bylaw remove ${kind} ${name}, then bylaw add ${kind} --template ${name}`;
  const next = `Fill it in, then run "bylaw generate".${isInCatalog ? instead : ""}`;
  return addOne(findTemplate(readSkeletons(), kind, "new"), name, options, next);
}

/** Copies the template that `--template` or else the name says, or with `--all` each one of the kind. */
export async function addFrom(
  collection: Collection,
  options: AddOptions,
  kind: Kind,
  name?: string,
): Promise<Outcome> {
  if (!options.all) return addOne(findTemplate(collection, kind, options.template ?? name ?? ""), name, options);
  if (name !== undefined) refuse("usage", "a name does not go with --all", "Give one of the two.");
  const copies = collection.templates.filter((template) => template.kind === kind).map((template) => ({ template }));
  return changeSource("add", planAdd(findRoot(options), copies), options, { ifNothing: "There is nothing to add." });
}

function addOne(template: Template, name: string | undefined, options: AddOptions, next?: string): Promise<Outcome> {
  const plan = planAdd(findRoot(options), [{ template, name }]);
  const [step] = plan.steps;
  if (step?.action !== "keep") return changeSource("add", plan, options, { next });
  const [message, hint] = [`the name "${step.name}" is taken`, "Choose another name, or remove this first."];
  throw new BylawError([{ code: "name-collision", level: "error", path: step.path, message, hint }]);
}

function findTemplate({ templates, from }: Collection, kind: Kind, name: string): Template {
  const candidates = templates.filter((template) => template.kind === kind);
  const names = candidates.map((template) => template.name);
  const hint = names.length > 0 ? hintFor(name, names) : `It has no ${kind} at all.`;
  return candidates[names.indexOf(name)] ?? refuse("unknown-template", `${from} has no ${kind} "${name}"`, hint);
}
