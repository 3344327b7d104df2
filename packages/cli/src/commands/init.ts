import { apply, openProject, planSourceFiles } from "@bylaw/core";
import { BUILT_IN } from "../adapters.ts";
import { chosenFolder } from "../find-root.ts";
import { selectionOf } from "../open-source.ts";
import type { Outcome } from "../outcome.ts";
import { changesAsData, formatChanges, formatResult } from "../print/changes.ts";
import { canAsk } from "../terminal.ts";
import { type GenerateOptions, generate } from "./generate.ts";

const FIRST_RULE = `# Agent files are generated

This project's agent rules, skills, subagents, MCP servers and hooks are written in \`.bylaw/\`.
Change them there, then run \`bylaw generate\`.
`;

const settingsFor = (targets: string[]) => `version: 1
targets: [${targets.join(", ")}]

# Beside this file go rules/NAME.md, skills/NAME/SKILL.md, agents/NAME.md,
# commands/NAME.md, mcp.yaml and hooks.yaml.
`;

export async function init(options: GenerateOptions): Promise<Outcome> {
  const root = chosenFolder(options);
  const project = openProject(root);
  if (project.exists(".bylaw/bylaw.yaml")) return initAgain({ ...options, root });

  const targets = await chooseTargets(root, options);
  const firstRule = project.exists(".bylaw/rules") ? undefined : { "rules/bylaw.md": FIRST_RULE };
  const source = planSourceFiles(root, { "bylaw.yaml": settingsFor(targets), ...firstRule });
  const created = changesAsData(source.changes);
  if (options.dryRun) {
    const text = [
      ...formatChanges(source.changes),
      "",
      `${formatResult(source.changes, true)} Then it would generate for ${targets.join(", ")}.`,
    ];
    return { data: { type: "init", dryRun: true, source: created, changes: [] }, text: text.join("\n") };
  }

  await apply(source);
  const outcome = await generate({ ...options, root, target: undefined });
  if (outcome.exitCode) return outcome;
  const next = 'Next: write a rule in .bylaw/rules/, run "bylaw generate", and commit both.';
  return {
    ...outcome,
    data: { ...outcome.data, type: "init", source: created },
    text: `Created .bylaw/.\n\n${outcome.text}\n${next}`,
  };
}

async function initAgain(options: GenerateOptions): Promise<Outcome> {
  const outcome = await generate({ ...options, target: undefined });
  const howToChange = options.target ? " To change its agents, edit targets in .bylaw/bylaw.yaml." : "";
  const preface = `This project is already set up, so its source stays as it is.${howToChange}`;
  return { ...outcome, text: outcome.text && `${preface}\n\n${outcome.text}` };
}

/** With no sign of any agent, all of them. */
async function chooseTargets(root: string, options: GenerateOptions): Promise<string[]> {
  const { targets } = selectionOf(options, Object.keys(BUILT_IN));
  if (targets) return [...new Set(targets)];
  const adapters = await Promise.all(Object.values(BUILT_IN).map((load) => load()));
  const project = openProject(root);
  const detected = adapters.filter((adapter) => adapter.detect(project));
  const ids = (detected.length > 0 ? detected : adapters).map(({ id }) => id);
  return canAsk(options) ? (await import("../prompts.ts")).chooseTargets(adapters, ids) : ids;
}
