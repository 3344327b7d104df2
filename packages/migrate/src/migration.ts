import type { DataMap, Project } from "@bylaw/core";
import { Findings, type ImportedItem, isMap, type Origin, type ToolOutput, type ToolSource } from "@bylaw/core/import";
import { findEntries } from "./outputs/find-entries.ts";
import { findTexts, type Traces } from "./outputs/find-texts.ts";
import { compact, isAgentName, joinVariants, TARGETS, type Target, targetsNamed, type Variant } from "./targets.ts";
import { omit } from "./values.ts";

export type Artifact = Extract<ImportedItem, { body: string }>;

/** An artifact as the tool has it. */
export interface Written {
  name: string;
  path: string;
  header: DataMap;
  body: string;
  files?: Artifact["files"];
}

/** Lines of .gitignore that show that a team keeps the tool's outputs out of git. */
const IGNORED_OUTPUT = /^(\*\*)?\/?(AGENTS\.md|CLAUDE\.md|\.(claude|cursor)\/rules|\.github\/instructions)[/*]*\s*$/m;

/** What the four readers have in common: gathering a tool's source, and then finding what it generated. */
export class Migration extends Findings {
  readonly settings: DataMap = {};
  readonly outputs: ToolOutput[] = [];
  readonly traces: Traces = { ownLines: [], texts: [], instructionFiles: [], intact: new Set() };
  /** The commands by which the agents' files show that a hook is the tool's. */
  readonly hookCommands: (string | RegExp)[] = [];
  /** The agents that the tool generates for. */
  targets: Target[] = [...TARGETS];
  readonly #tool: string;

  constructor(project: Project, tool: string) {
    super(project);
    this.#tool = tool;
  }

  /** Takes the agents that the config at `path` names. If it names none, the project's files decide. */
  useTargets(path: string, names: string[]): void {
    const others = names.filter((name) => !isAgentName(name));
    if (others.length > 0) {
      const message = `${others.join(", ")} ${others.length > 1 ? "are" : "is"} not built into Bylaw, and will get no more updates`;
      this.warn("unmigrated-target", path, message, "Install an adapter for each, and add it to targets.");
    }
    if (others.length === names.length) return;
    this.targets = targetsNamed(names);
    this.settings.targets = this.targets;
  }

  /** The Markdown files at any depth below a folder, named by their path in it. */
  markdownIn(folder: string, isWanted = (_name: string) => true): Written[] {
    return this.project.listFiles(folder).flatMap((path) => {
      const name = path.slice(folder.length + 1, -".md".length);
      const markdown = /\.md$/i.test(path) && isWanted(name) ? this.markdown(path) : undefined;
      return markdown ? { ...markdown, name, path } : [];
    });
  }

  /** `headerFor` gives one agent's header in the source's keys. A definition for no agent is left alone. */
  addArtifact(
    kind: Artifact["kind"],
    { name, path, body, files, header: written }: Written,
    audience: Target[],
    headerFor: (target: Target) => DataMap,
  ): void {
    if (kind === "agent" && /(^|\/)readme$/i.test(name) && !written.description) return;
    const header = this.#join({ path }, audience, headerFor, this.targets);
    if (header) this.add({ kind, from: { path }, name, header, body, files });
  }

  addServer(from: Origin, name: string, audience: Target[], serverFor: (target: Target) => DataMap): void {
    const server = this.#join(from, audience, serverFor, this.targets);
    if (server) this.add({ kind: "server", from, name, server });
  }

  /** A hook runs code, so it names its agents, and does not reach one that is added later. */
  addHook(from: Origin, event: string, audience: Target[], hookFor: (target: Target) => DataMap): void {
    const hook = this.#join(from, audience, hookFor, TARGETS);
    // Without Claude Code among its callers, a script cannot be expected to read that payload.
    if (hook)
      this.add({ kind: "hook", from, event, hook: audience.includes("claude") ? hook : { ...hook, raw: true } });
  }

  /** Reports the keys of a map, other than `taken`, as having no place in the source. */
  leaveUnknownKeys({ path, key = [] }: Origin, map: DataMap, taken: string[]): void {
    for (const other of Object.keys(omit(map, taken))) {
      this.leave({ path, key: [...key, other] }, `Bylaw has nothing like ${this.#tool}'s "${other}"`);
    }
  }

  /** Accounts for the files in the tool's folders that nothing has spoken of, and finds its outputs. */
  finish(folders: string[], reasonFor = (_path: string): string | undefined => undefined): ToolSource {
    const seen = new Set([...this.left.map(({ path }) => path), ...this.items.flatMap(pathsOf)]);
    for (const path of folders.flatMap((folder) => this.project.listFiles(folder))) {
      if (!seen.has(path)) this.leave(path, reasonFor(path) ?? "it is nothing that the agents are given");
    }
    if (IGNORED_OUTPUT.test(this.project.readHandWritten(".gitignore") ?? "")) this.settings.outputs = "ignored";
    const outputs = [
      ...this.outputs,
      ...findTexts(this, this.traces, this.#tool),
      ...findEntries(this.project, this.items, this.hookCommands),
    ];
    this.notices.push({
      code: "other-tool",
      level: "info",
      path: folders[0],
      message: `this folder stays, and running ${this.#tool} again would write over Bylaw's outputs`,
      hint: `Take ${this.#tool} out of your scripts and CI. Delete the folder once you have what was left alone in it.`,
    });
    const { items, left, notices, settings } = this;
    return { items, left, notices, settings: compact(settings), outputs };
  }

  /** `everyone` are the agents that need not be named under `targets`. */
  #join(from: Origin, audience: Target[], valuesFor: (target: Target) => DataMap, everyone: readonly Target[]) {
    const targets = this.targets.filter((target) => audience.includes(target));
    if (targets.length === 0) return void this.leave(from, `${this.#tool} gives it to none of Bylaw's agents`);
    const { native, ...shared } = joinVariants(targets.map((target): Variant => [target, valuesFor(target)]));
    // An agent that is added later would have no value for these, and cannot do without.
    const hasGaps = [shared.description, shared.command, shared.url].some(isMap);
    return compact({ ...shared, targets: hasGaps || targets.length < everyone.length ? targets : undefined, native });
  }
}

function pathsOf(item: ImportedItem): string[] {
  const { path } = item.from;
  const files = item.kind === "skill" ? (item.files ?? []) : [];
  return [path, ...files.map((file) => path.replace(/[^/]*$/, () => file.path))];
}
