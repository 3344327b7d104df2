import { type Adapter, apply, type Notice, openProject } from "@bylaw/core";
import {
  draftImport,
  type ImportDraft,
  type ImportOptions,
  planImport,
  readTools,
  type Tool,
} from "@bylaw/core/import";
import { BUILT_IN } from "./adapters.ts";
import { type GenerateOptions, reportConflicts } from "./commands/generate.ts";
import { guard, loadSource, selectionOf, withConsent } from "./open-source.ts";
import { type Outcome, refuse } from "./outcome.ts";
import { changesAsData, formatBackup, formatChanges, formatResult, formatSummary } from "./print/changes.ts";
import { formatReport } from "./print/import-report.ts";
import { printable } from "./print/style.ts";
import { canAsk } from "./terminal.ts";
import { loadToolReaders } from "./tool-readers.ts";
import { hasConsent, storeConsent } from "./trust.ts";

export interface ImportingOptions extends GenerateOptions {
  from?: string[];
  exclude?: string[];
}

const settingsFor = (targets: string[]) => `# Beside this file go rules/NAME.md, skills/NAME/SKILL.md, agents/NAME.md,
# commands/NAME.md, mcp.yaml and hooks.yaml.

version: 1
targets: [${targets.join(", ")}]
`;

/** Reads what the project has, and drafts it as source: a new one, or additions to the one that is there. */
export async function draftSource(root: string, options: ImportingOptions): Promise<ImportDraft> {
  const { from } = options;
  const existing = openProject(root).exists(".bylaw/bylaw.yaml") ? await loadSource({ ...options, root }) : undefined;
  const adapters = await Promise.all(Object.values(BUILT_IN).map((load) => load()));
  const readers = await loadToolReaders();
  const known = [...new Set([...adapters, ...(existing?.team ?? []), ...readers].map(({ id }) => id))];
  const unknown = from?.length === 0 ? "" : from?.find((id) => !known.includes(id));
  if (unknown !== undefined)
    refuse("usage", `Bylaw cannot import from "${unknown}"`, `Give --from one of: ${known.join(", ")}.`);

  const chosen = readers.filter(({ id }) => from?.includes(id) ?? true);
  const tools = await readTools(root, chosen, (path, reason) => mayRun(root, options, `${path}: ${reason}`));
  const targets = existing ? [] : await chooseTargets(root, adapters, tools, options);
  const source: ImportOptions["source"] = existing ?? { targets, settings: settingsFor(targets) };
  const exclude = options.exclude?.map((glob) => glob.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "")).filter(Boolean);
  return draftImport({ root, adapters, source, tools, guard: await guard(), from, exclude });
}

async function mayRun(root: string, options: ImportingOptions, request: string): Promise<boolean> {
  if (options.trust || hasConsent(root)) return true;
  if (!canAsk(options)) return false;
  const isGiven = await (await import("./prompts.ts")).confirm(
    `${printable(request)}. Trust this checkout from now on?`,
  );
  if (isGiven) storeConsent(root);
  return isGiven;
}

/** Those that another tool generated for, or else those with files here. With no sign of any agent, all of them. */
async function chooseTargets(root: string, adapters: Adapter[], tools: Tool[], options: ImportingOptions) {
  const { targets } = selectionOf(options, Object.keys(BUILT_IN));
  if (targets) return [...new Set(targets)];
  const project = openProject(root);
  const named = adapters.filter(({ id }) => tools.some(({ settings }) => [settings?.targets].flat().includes(id)));
  const detected = adapters.filter((adapter) => adapter.detect(project));
  const ids = ([named, detected].find((found) => found.length > 0) ?? adapters).map(({ id }) => id);
  return canAsk(options) ? (await import("./prompts.ts")).chooseTargets(adapters, ids) : ids;
}

/** Writes the source, removes the originals and generates, as one plan with one backup. */
export async function carryOutImport(type: string, draft: ImportDraft, options: ImportingOptions): Promise<Outcome> {
  const { dryRun = false, onConflict } = options;
  const { plan, source, rendering, sourceChanges } = await withConsent(draft.root, options, (trusted, remote) =>
    planImport(draft, { adapters: BUILT_IN, guard, trusted, ...remote, resolve: () => onConflict }),
  );
  const notices = plan.notices.filter(({ code }: Notice) => !source.ignoreNotices.includes(code));
  if (plan.conflicts.length > 0) return reportConflicts(plan, notices, options);

  const { backup } = dryRun ? {} : await apply(plan);
  const { changes } = plan;
  const { targets } = rendering;
  const lines = [
    ...formatReport(draft.report),
    ...(dryRun && changes.length > 0 ? [...formatChanges(changes), ""] : []),
    formatSummary(targets, changes, dryRun),
    "",
    changes.length > 0 ? formatResult(changes, dryRun) : "There is nothing new to import.",
    ...formatBackup(backup),
  ];
  const data = {
    type,
    dryRun,
    targets,
    files: draft.report,
    source: changesAsData(sourceChanges),
    changes: changesAsData(changes),
    backup,
  };
  return { data, text: lines.join("\n"), notices };
}
