import { type Adapter, apply, type Notice, openProject } from "@bylaw/core";
import {
  draftImport,
  type ImportDraft,
  type ImportOptions,
  loadInstalled,
  planImport,
  readTools,
  type Tool,
} from "@bylaw/core/import";
import { BUILT_IN, installable, ON_REQUEST, SIGNS_OF_INSTALLABLE } from "./adapters.ts";
import { type GenerateOptions, reportConflicts } from "./commands/generate.ts";
import { LOCK_FILES } from "./lock-files.ts";
import { loadSource, selectionOf, withConsent } from "./open-source.ts";
import { type Outcome, refuse } from "./outcome.ts";
import { guard } from "./parts.ts";
import { changesAsData, formatBackup, formatChanges, formatResult, formatSummary } from "./print/changes.ts";
import { formatReport } from "./print/import-report.ts";
import { printable } from "./print/style.ts";
import { canAsk } from "./terminal.ts";
import { loadToolReaders, toolIdOf } from "./tool-readers.ts";
import { hasConsent, storeConsent } from "./trust.ts";

export interface ImportingOptions extends GenerateOptions {
  from?: string[];
  exclude?: string[];
}

/** `locks` is what Bylaw owned when the reading began. */
type Draft = ImportDraft & { locks: string };

const OTHER_AGENTS =
  ".amazonq .augment .cline .clinerules .continue .gemini .junie .kiro .opencode .roo .windsurf .windsurfrules GEMINI.md".split(
    " ",
  );

const settingsFor = (targets: string[]) => `# Beside this file go rules/NAME.md, skills/NAME/SKILL.md, agents/NAME.md,
# commands/NAME.md, mcp.yaml and hooks.yaml.

version: 1
targets: [${targets.join(", ")}]
`;

/** Reads what the project has, and drafts it as source: a new one, or additions to the one that is there. */
export async function draftSource(root: string, options: ImportingOptions): Promise<Draft> {
  const locks = readLocks(root);
  const from = options.from?.map(toolIdOf);
  const existing = openProject(root).exists(".bylaw/bylaw.yaml") ? await loadSource({ ...options, root }) : undefined;
  const adapters = [
    ...(await Promise.all(Object.values(BUILT_IN).map((load) => load()))),
    ...(await withConsent(root, options, ({ trusted }) => loadInstalled(root, installable, trusted))),
  ];
  const readers = await loadToolReaders();
  const known = [...new Set([...adapters, ...(existing?.team ?? []), ...readers].map(({ id }) => id))];
  const unknown = from?.length === 0 ? "" : from?.find((id) => !known.includes(id));
  if (unknown && installable.includes(unknown))
    refuse("missing-adapter", `the adapter for "${unknown}" is not installed`, howToInstall(unknown));
  if (unknown !== undefined)
    refuse("usage", `Bylaw cannot import from "${unknown}"`, `Give --from one of: ${known.join(", ")}.`);

  const chosen = readers.filter(({ id }) => from?.includes(id) ?? true);
  const tools = await readTools(root, chosen, (path, reason) => mayRun(root, options, `${path}: ${reason}`));
  const targets = existing ? [] : await chooseTargets(root, adapters, tools, options);
  const source: ImportOptions["source"] = existing ?? { targets, settings: settingsFor(targets) };
  const exclude = options.exclude?.map((glob) => glob.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "")).filter(Boolean);
  const draft = await draftImport({
    root,
    adapters,
    source,
    tools,
    guard: await guard(),
    from,
    exclude,
    otherPlaces: OTHER_AGENTS,
  });
  return { ...draft, locks, notices: [...draft.notices, ...(from ? [] : unreadAgents(root, known))] };
}

function readLocks(root: string): string {
  const project = openProject(root);
  return LOCK_FILES.map((path) => project.readHandWritten(path)).join("\0");
}

const howToInstall = (id: string) => `Run: npm install --save-dev @bylaw/adapter-${id}`;

/** The agents that have files here, and no adapter to read them. */
function unreadAgents(root: string, known: string[]): Notice[] {
  const project = openProject(root);
  return Object.entries(SIGNS_OF_INSTALLABLE).flatMap(([id, signs]) => {
    const path = known.includes(id) ? undefined : signs.find(project.exists);
    const message = `this is for the target "${id}", whose adapter is not installed`;
    return path ? { code: "missing-adapter", level: "info", path, message, hint: howToInstall(id) } : [];
  });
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
  const { targets } = selectionOf(options, [...Object.keys(BUILT_IN), ...installable]);
  if (targets) return [...new Set(targets)];
  const project = openProject(root);
  const named = adapters.filter(({ id }) => tools.some(({ settings }) => [settings?.targets].flat().includes(id)));
  const detected = adapters.filter((adapter) => adapter.detect(project));
  const usual = adapters.filter(({ id }) => !ON_REQUEST.includes(id));
  const ids = ([named, detected].find((found) => found.length > 0) ?? usual).map(({ id }) => id);
  return canAsk(options) ? (await import("./prompts.ts")).chooseTargets(adapters, ids) : ids;
}

/** Writes the source, removes the originals and generates, as one plan with one backup. */
export async function carryOutImport(type: string, draft: Draft, options: ImportingOptions): Promise<Outcome> {
  const { dryRun = false, onConflict } = options;
  const { plan, source, rendering, sourceChanges } = await withConsent(draft.root, options, (parts) =>
    planImport(draft, { ...parts, resolve: () => onConflict }),
  );
  // A draft that saw the originals and then another run's copies of them would import each twice.
  if (readLocks(draft.root) !== draft.locks)
    refuse("stale-plan", "the project changed while Bylaw was at work", "Run the command again.");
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
