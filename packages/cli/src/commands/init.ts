import { openProject } from "@bylaw/core";
import { chosenFolder } from "../find-root.ts";
import { addFirstContent, type PresetOptions } from "../first-content.ts";
import { carryOutImport, draftSource, type ImportingOptions } from "../importing.ts";
import type { Outcome } from "../outcome.ts";
import { generate } from "./generate.ts";
import { updateTemplates } from "./update.ts";

type InitOptions = ImportingOptions & PresetOptions;

export async function init(options: InitOptions): Promise<Outcome> {
  const root = chosenFolder(options);
  if (openProject(root).exists(".bylaw/bylaw.yaml")) return initAgain({ ...options, root });

  const draft = await draftSource(root, options);
  const hasImported = draft.report.some(({ into }) => into);
  const { preset = null, lines } = await addFirstContent(draft, options);
  const carriedOut = await carryOutImport("init", draft, options);
  if (carriedOut.exitCode) return carriedOut;
  const outcome = { ...carriedOut, data: { ...carriedOut.data, preset } };
  if (options.dryRun) return outcome;

  const hooks = await (await import("./hooks-install.ts")).setUpHooks({ ...options, root });
  const next = hasImported
    ? "Next: look over .bylaw/, and commit it with the agents' files."
    : 'Next: write a rule in .bylaw/rules/, run "bylaw generate", and commit both.';
  return {
    data: { ...outcome.data, gitHooks: hooks?.data },
    text: ["Created .bylaw/.", ...lines, "", outcome.text, ...(hooks?.text ? ["", hooks.text] : []), next].join("\n"),
    notices: [...(outcome.notices ?? []), ...(hooks?.notices ?? [])],
  };
}

async function initAgain(options: InitOptions): Promise<Outcome> {
  if (options.preset) return switchPreset({ ...options, preset: options.preset, target: undefined });
  const outcome = await generate({ ...options, target: undefined });
  const howToChange = options.target ? " To change its agents, edit targets in .bylaw/bylaw.yaml." : "";
  const preface = `This project is already set up, so its source stays as it is. "bylaw import" adds to it.${howToChange}`;
  return { ...outcome, text: outcome.text && `${preface}\n\n${outcome.text}` };
}

async function switchPreset(options: InitOptions & { preset: string }): Promise<Outcome> {
  const updated = await updateTemplates(options);
  if (updated.exitCode || options.dryRun) return updated;
  const outcome = await generate(options);
  return {
    ...outcome,
    text:
      outcome.text && `This project was already set up. It now has the ${options.preset} preset.\n\n${outcome.text}`,
    notices: [...(updated.notices ?? []), ...(outcome.notices ?? [])],
  };
}
