import { apply, type Plan, planSetting, type Source } from "@bylaw/core";
import { findRoot } from "../find-root.ts";
import { loadSource } from "../open-source.ts";
import { attempt, type Outcome, refuse } from "../outcome.ts";
import { changesAsData } from "../print/changes.ts";
import { colors, printable } from "../print/style.ts";
import { type GenerateOptions, generate } from "./generate.ts";

export async function mode(options: GenerateOptions & { off?: boolean }, name?: string): Promise<Outcome> {
  if (name && options.off) refuse("usage", "a mode was named, and --off was given too", "Give one of the two.");
  if (!name && !options.off) return list((await loadSource(options)).modes);
  if (name) checkDefined(name, (await loadSource(options)).modes);

  const root = findRoot(options);
  const setting = await planSetting(root, ["mode"], name);
  const data = { type: "mode", mode: name ?? null, source: changesAsData(setting.changes) };
  if (options.dryRun) {
    const text = `Dry run. Would turn ${name ? `${printable(name)} on` : "the mode off"} in .bylaw/bylaw.yaml, and generate.`;
    return { data: { ...data, dryRun: true, changes: [] }, text };
  }

  await apply(setting);
  const outcome = await attempt(() => generate(options));
  // A mode that is on in the source but in no agent would be worse than none.
  if (outcome.exitCode) return apply(reversed(setting)).then(() => outcome);
  const { active } = (await loadSource(options)).modes;
  const state = active.length > 0 ? `On: ${printable(active.join(", "))}.` : "No mode is on.";
  return { ...outcome, data: { ...outcome.data, ...data, active }, text: `${state}\n\n${outcome.text}` };
}

function checkDefined(name: string, { defined }: Source["modes"]): void {
  const hint = defined.length > 0 ? `Give one of: ${defined.join(", ")}.` : 'Define it under "modes" in bylaw.yaml.';
  if (!defined.includes(name)) refuse("unknown-mode", `there is no mode "${name}"`, hint);
}

function list({ defined, active }: Source["modes"]): Outcome {
  const lines = defined.map((name) => `${active.includes(name) ? colors.green("on ") : "off"}  ${printable(name)}`);
  const text = lines.join("\n") || 'There are no modes. Define them under "modes" in .bylaw/bylaw.yaml.';
  return { data: { type: "modes", defined, active }, text };
}

function reversed(plan: Plan): Plan {
  return {
    ...plan,
    changes: plan.changes.map((change) => ({ ...change, before: change.after, after: change.before })),
  };
}
