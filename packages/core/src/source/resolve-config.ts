import { type Artifact, type NormalizedConfig, type SkillFile, SOURCE_TYPES, type SourceType } from "../config.ts";
import { canonical, compareText, type DataMap, lookUp } from "../data.ts";
import { LIMITS } from "../limits.ts";
import { collectErrors } from "../notice.ts";
import { type NamedFile, type SourceIndex, strongest } from "./index-source.ts";
import { checkDistinct, flatName } from "./names.ts";
import type { Audience } from "./per-target.ts";
import { type MarkdownSource, type Resolved, readMarkdown } from "./read-artifact.ts";
import { readCommand } from "./read-command.ts";
import { readConfigFile } from "./read-config-file.ts";
import { readHooks } from "./read-hooks.ts";
import { readRule } from "./read-rule.ts";
import { readServers } from "./read-servers.ts";
import type { Settings } from "./read-settings.ts";
import { readSkill } from "./read-skill.ts";
import { readSubagent } from "./read-subagent.ts";
import type { SourceFile, SourceReader } from "./source-reader.ts";
import { hintFor } from "./suggest.ts";
import { fillVariables } from "./variables.ts";

const PRIORITIES = ["high", "medium", "low"];

/** Makes each target's config from one source. A file is read when a target first needs it, and only once. */
export class ConfigResolver {
  /** The line on which each template's body starts. */
  readonly templates = new Map<Artifact, number>();
  readonly #reader: SourceReader;
  readonly #index: SourceIndex;
  readonly #variables: DataMap;
  readonly #ownEvents: string[];
  readonly #contents = new Map<SourceFile, unknown>();
  readonly #sameForAll = new Map<SourceFile, Resolved<Artifact>>();

  constructor(reader: SourceReader, index: SourceIndex, variables: DataMap, ownEvents: string[]) {
    this.#reader = reader;
    this.#index = index;
    this.#variables = variables;
    this.#ownEvents = ownEvents;
  }

  resolve(settings: Settings, isExcluded: (path: string) => boolean, audience: Audience): NormalizedConfig {
    const { types = SOURCE_TYPES } = settings;
    const isWanted = (type: SourceType, file: SourceFile) => types.includes(type) && !isExcluded(file.pathInLayer);
    const artifacts = <T extends Artifact>(
      type: "rules" | "skills" | "agents" | "commands",
      read: (markdown: MarkdownSource, name: string, audience: Audience) => Resolved<T>,
    ) => {
      const wanted = this.#index[type]
        .filter(({ file }) => isWanted(type, file))
        .sort((a, b) => compareText(a.name, b.name));
      // Before they are read, so that a clash shows even if one of the two has errors or is for another target.
      const names = wanted.map(({ name, file: { path } }) => ({ name, source: { path } }));
      checkDistinct(names, ({ name }) => name, audience.notices);
      return wanted.flatMap((named) => this.#artifact(named, audience, read, isExcluded) ?? []);
    };
    const configs = (type: "mcp" | "hooks") =>
      this.#index[type].map((files) =>
        files.filter((file) => isWanted(type, file)).flatMap((file) => this.#config(file)),
      );

    const serverFiles = configs("mcp").map((files) => files.map((file) => readServers(file, audience)));
    const declared = strongest(serverFiles.map((files) => files.flatMap((file) => file.declared)));
    const chosen = settings.mcpServers && new Set(settings.mcpServers);
    const inputs = serverFiles.flat().flatMap((file) => file.inputs);
    const hooks = configs("hooks").flatMap((files) =>
      files.flatMap((file) => readHooks(file, this.#ownEvents, audience)),
    );
    const config: NormalizedConfig = {
      rules: artifacts("rules", readRule).sort(
        (a, b) => PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority),
      ),
      skills: artifacts("skills", readSkill),
      agents: artifacts("agents", readSubagent),
      commands: artifacts("commands", readCommand),
      mcpServers: declared
        .flatMap(({ name, server }) => (server && (chosen?.has(name) ?? true) ? [server] : []))
        .sort((a, b) => compareText(a.name, b.name)),
      mcpInputs: firstOfEach(inputs, ({ id }) => id),
      hooks: firstOfEach(hooks, ({ event, matcher, command }) => canonical([event, matcher ?? "", command])),
      native: (lookUp(settings.native, audience.target) ?? {}) as DataMap,
    };

    checkNames(config, audience);
    checkDistinct(declared, ({ name }) => name, audience.notices);
    if (types.includes("mcp")) checkOptIn(settings, declared, audience);
    return config;
  }

  #artifact<T extends Artifact>(
    { name, file, companions }: NamedFile,
    audience: Audience,
    read: (markdown: MarkdownSource, name: string, audience: Audience) => Resolved<T>,
    isExcluded: (path: string) => boolean,
  ): T | undefined {
    const markdown = this.#once(file, () => readMarkdown(this.#reader, file, this.#variables));
    const resolved =
      (this.#sameForAll.get(file) as Resolved<T> | undefined) ??
      (markdown && collectErrors(audience.notices, () => read(markdown, name, audience)));
    if (resolved && !resolved.varies) this.#sameForAll.set(file, resolved);
    if (!resolved?.value) return undefined;

    const folderLength = file.pathInLayer.length - "SKILL.md".length;
    const files = companions
      .filter(({ pathInLayer }) => !isExcluded(pathInLayer))
      .flatMap((companion) => this.#companion(companion, folderLength) ?? []);
    const artifact = files.length > 0 ? { ...resolved.value, files } : resolved.value;
    if (resolved.templateLine !== undefined) this.templates.set(artifact, resolved.templateLine);
    return artifact;
  }

  #companion(file: SourceFile, folderLength: number): SkillFile | undefined {
    return this.#once(file, () => ({
      path: file.pathInLayer.slice(folderLength).normalize("NFC"),
      bytes: this.#reader.readBytes(file, LIMITS.skillFileBytes),
      executable: file.executable,
    }));
  }

  #config(file: SourceFile) {
    const read = () => fillVariables(readConfigFile(this.#reader, file), this.#variables, this.#reader.notices);
    return this.#once(file, read) ?? [];
  }

  #once<T>(file: SourceFile, read: () => T): T | undefined {
    if (!this.#contents.has(file)) this.#contents.set(file, collectErrors(this.#reader.notices, read));
    return this.#contents.get(file) as T | undefined;
  }
}

function firstOfEach<T>(items: T[], identify: (item: T) => string): T[] {
  const seen = new Set<string>();
  return items.filter((item) => !seen.has(identify(item)) && seen.add(identify(item)));
}

function checkNames({ skills, agents, commands }: NormalizedConfig, { notices }: Audience): void {
  // Agents offer skills and commands in one menu.
  checkDistinct<Artifact>([...skills, ...commands], ({ name }) => flatName(name), notices);
  checkDistinct(agents, ({ title }) => title, notices);
}

function checkOptIn(settings: Settings, declared: { name: string }[], { notices }: Audience): void {
  const names = declared.map(({ name }) => name);
  const known = new Set(names);
  for (const [index, name] of (settings.mcpServers ?? []).entries()) {
    if (known.has(name)) continue;
    notices.push({
      code: "unknown-server",
      level: "warning",
      ...settings.locate("mcpServers", index),
      message: `there is no MCP server "${name}"`,
      hint: names.length > 0 ? hintFor(name, names) : "Define it in mcp.yaml.",
    });
  }
}
