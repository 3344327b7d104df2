import { openProject } from "@bylaw/core";
import type { ImportDraft } from "@bylaw/core/import";
import { chosenFolder } from "../find-root.ts";
import { carryOutImport, draftSource, type ImportingOptions } from "../importing.ts";
import type { Outcome } from "../outcome.ts";
import { generate } from "./generate.ts";

const FIRST_RULE = `# Agent files are generated

This project's agent rules, skills, subagents, MCP servers and hooks are written in \`.bylaw/\`.
Change them there, then run \`bylaw generate\`.
`;

export async function init(options: ImportingOptions): Promise<Outcome> {
  const root = chosenFolder(options);
  if (openProject(root).exists(".bylaw/bylaw.yaml")) return initAgain({ ...options, root });

  const draft = await draftSource(root, options);
  const hasImported = draft.report.some(({ into }) => into);
  if (!hasImported) addFirstRule(draft);
  const outcome = await carryOutImport("init", draft, options);
  if (outcome.exitCode || options.dryRun) return outcome;

  const next = hasImported
    ? "Next: look over .bylaw/, and commit it with the agents' files."
    : 'Next: write a rule in .bylaw/rules/, run "bylaw generate", and commit both.';
  return { ...outcome, text: `Created .bylaw/.\n\n${outcome.text}\n${next}` };
}

function addFirstRule({ source }: ImportDraft): void {
  if (source.isFree("rules")) source.add("rules/bylaw.md", FIRST_RULE);
}

async function initAgain(options: ImportingOptions): Promise<Outcome> {
  const outcome = await generate({ ...options, target: undefined });
  const howToChange = options.target ? " To change its agents, edit targets in .bylaw/bylaw.yaml." : "";
  const preface = `This project is already set up, so its source stays as it is. "bylaw import" adds to it.${howToChange}`;
  return { ...outcome, text: outcome.text && `${preface}\n\n${outcome.text}` };
}
