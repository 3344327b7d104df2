import type { Adapter } from "../adapter.ts";
import { type Data, type DataMap, type DataPath, entriesOf, isMap, mergeMaps } from "../data.ts";
import { distinctNotices, type Notice } from "../notice.ts";
import type { Change } from "../plan/changes.ts";
import { followOn, joinChanges } from "../plan/join-changes.ts";
import { planClean } from "../plan/plan-clean.ts";
import type { Guard } from "../policy.ts";
import { Disk } from "../project/disk.ts";
import { projectOn } from "../project/open-project.ts";
import type { Source } from "../source/load.ts";
import type { Imported, ToolOutput } from "./contract.ts";
import { originsOf } from "./findings.ts";
import { Holdings } from "./holdings.ts";
import { type Accounted, type Find, Ledger, type Removal } from "./ledger.ts";
import { mergeFinds } from "./merge/merge-finds.ts";
import type { Merging } from "./merge/merging.ts";
import type { Tool } from "./read-tools.ts";
import { removeOriginals } from "./remove-originals.ts";
import { screenFinds } from "./screen-finds.ts";
import { SourceDraft } from "./source-draft.ts";

export interface ImportOptions {
  root: string;
  /** Of every agent whose files may be there, target or not. */
  adapters: Adapter[];
  /** The source that is there, or for a new one, its targets and the text of its `bylaw.yaml`. */
  source: Source | { targets: string[]; settings: string };
  tools?: Tool[];
  guard?: Guard;
  /** The agents to import from. Absent means all. */
  from?: string[];
  /** Globs of the agents' files to leave alone. */
  exclude?: string[];
}

/** What an import would do to the source and the originals. Nothing has been written. */
export interface ImportDraft {
  root: string;
  /** More files can be added to it before it is planned. */
  source: Pick<SourceDraft, "add" | "isFree" | "set" | "changes">;
  report: Accounted[];
  notices: Notice[];
  /** The changes that would take all generated files away. The importers saw the project as if they were made. */
  hidden: Change[];
  /** Those of them that are to be made, because they remove another tool's outputs. */
  replaced: Change[];
  removals: Removal[];
}

/** Reads other tools' sources and then the agents' files, and merges them into the source. */
export async function draftImport(options: ImportOptions): Promise<ImportDraft> {
  const { root, source, tools = [], guard, from, exclude = [] } = options;
  const disk = new Disk(root);
  const draft = new SourceDraft(disk);
  const team = "team" in source ? source.team : [];
  const targets = "team" in source ? team.map(({ id }) => id) : source.targets;
  if ("settings" in source) draft.add("bylaw.yaml", source.settings);
  takeToolSettings(draft, tools);

  const own = (await planClean(root)).changes;
  const withoutOwn = new Disk(root, own);
  const variables = draft.valueAt("bylaw.yaml", ["variables"]);
  const merging: Merging = {
    project: projectOn(withoutOwn),
    adapters: new Map(
      [...options.adapters, ...team.map(({ adapter }) => adapter)].map((adapter) => [adapter.id, adapter]),
    ),
    targets,
    variables: isMap(variables) ? variables : {},
    guard,
    holdings: new Holdings(team),
    draft,
    ledger: new Ledger(targets),
    notices: [],
    isChosen: ({ agent }) => !agent || (from?.includes(agent) ?? true),
  };
  for (const tool of tools) mergeFinds(merging, gather(merging, tool));

  const outputs = claimToolOutputs(merging, tools);
  const isReplaced = ({ target }: ToolOutput) => target === undefined || targets.includes(target);
  const hidden = joinChanges(own, removeOriginals(withoutOwn, outputs));
  const replaced = followOn(own, removeOriginals(withoutOwn, outputs.filter(isReplaced)));
  const view = new Disk(root, hidden);
  const project = projectOn(view);
  const agents = { ...merging, project };

  const results: [string, Imported][] = [];
  for (const [id, adapter] of merging.adapters)
    results.push([id, (await adapter.import?.(project)) ?? { items: [], left: [] }]);
  const finds = results.flatMap(([agent, { items }]) => items.map((item) => ({ item, agent })));
  const found = new Set(finds.flatMap(({ item }) => originsOf(item)).map(({ path }) => path));
  for (const [agent, result] of results.filter(([id]) => from?.includes(id) ?? true)) {
    // A whole file that one agent has no use for may be another's.
    gather(agents, { ...result, left: result.left.filter(({ path, key }) => key || !found.has(path)) }, agent);
  }
  mergeFinds(agents, screenFinds(agents, view, finds, exclude));

  const { report, removals } = merging.ledger;
  const notices = distinctNotices(merging.notices);
  return { root: disk.root, source: draft, report, notices, hidden, replaced, removals };
}

/** Notes what an importer left alone or warned of, and returns the rest. */
function gather({ ledger, notices }: Merging, result: Imported, agent?: string): Find[] {
  for (const { reason, ...origin } of result.left) ledger.note(origin, { outcome: "left", reason });
  for (const notice of result.notices ?? []) notices.push(notice);
  return result.items.map((item) => ({ item, agent }));
}

/** A key that the source has already is kept. Its targets were chosen before. */
function takeToolSettings(draft: SourceDraft, tools: Tool[]): void {
  const { targets, version, ...settings } = tools.reduceRight<DataMap>(
    (all, tool) => mergeMaps(all, tool.settings ?? {}),
    {},
  );
  const missing = (map: DataMap, at: DataPath): [DataPath, Data][] =>
    entriesOf(map).flatMap(([key, value]) => {
      const present = draft.valueAt("bylaw.yaml", [...at, key]);
      if (present === undefined) return [[[...at, key], value]];
      return isMap(present) && isMap(value) ? missing(value, [...at, key]) : [];
    });
  draft.set("bylaw.yaml", missing(settings, []));
}

/** The tools' outputs that are still there. Where a tool's server was left alone, the agents' own copies must stay. */
function claimToolOutputs({ project, ledger, targets, adapters }: Merging, tools: Tool[]): ToolOutput[] {
  return tools.flatMap(({ name, items, outputs }) => {
    const left = items.flatMap((item) => (item.kind === "server" && ledger.isLeft(item.from) ? item.name : []));
    const holdsLeft = ({ path, key }: ToolOutput) =>
      key
        ? left.some((server) => key.includes(server))
        : left.length > 0 && [...adapters.values()].some(({ paths }) => paths.mcp === path);
    const claimed = outputs.filter((output) => project.exists(output.path) && !holdsLeft(output));
    for (const { target, ...origin } of claimed) {
      const stays = target !== undefined && !targets.includes(target);
      const reason = `${name} generated it${stays ? ` for ${target}, which is not a target` : ""}`;
      ledger.note(origin, { outcome: stays ? "left" : "replaced", reason });
    }
    return claimed;
  });
}
