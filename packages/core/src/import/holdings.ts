import { hash } from "node:crypto";
import type { Artifact, Hook, McpServer, Rule, Skill, Subagent } from "../config.ts";
import { canonical, type Data } from "../data.ts";
import type { CommandRule, FileDenial } from "../policy.ts";
import { foldPath } from "../project/paths.ts";
import { combinations } from "../render/native-prefixes.ts";
import { flatName } from "../source/names.ts";
import type { Target } from "../target.ts";
import type { ImportedArtifact } from "./contract.ts";

type Kind = ImportedArtifact["kind"];

/** What each agent gets from the source, as it is and as the import adds to it. Nothing is imported twice. */
export class Holdings {
  /** By key, the source file that gives it to each agent. */
  readonly #held = new Map<string, Map<string, string>>();
  /** By scope, the text of each rule and the agents that get it. */
  readonly ruleTexts = new Map<string, Map<string, Map<string, string>>>();

  constructor(targets: Target[]) {
    for (const { id, config } of targets) {
      const kinds = { rule: config.rules, skill: config.skills, agent: config.agents, command: config.commands };
      for (const [kind, artifacts] of Object.entries(kinds)) {
        for (const artifact of artifacts) this.addArtifact(kind as Kind, artifact, id);
      }
      for (const server of config.mcpServers) this.addServer(server, id);
      for (const hook of config.hooks) this.addHook(hook, id);
      for (const { id: input } of config.mcpInputs) this.add(keys.input(input), id, ".bylaw/mcp.yaml");
      for (const denial of config.policy.files) this.add(keys.denial(denial), id, denial.source.path);
      for (const rule of config.policy.commands) this.addCommandRule(rule, id, rule.source.path);
    }
  }

  holders(key: string): ReadonlyMap<string, string> {
    return this.#held.get(key) ?? new Map();
  }

  add(key: string, agent: string, source: string): void {
    this.#held.set(key, (this.#held.get(key) ?? new Map()).set(agent, source));
  }

  addArtifact(kind: Kind, artifact: Artifact, agent: string): void {
    const { path } = artifact.source;
    this.add(keys.artifact(kind, artifact), agent, path);
    this.add(keys.name(kind, artifact.name), agent, path);
    if (kind === "agent") this.add(keys.title((artifact as Subagent).title), agent, path);
    if (kind !== "rule") return;
    const scope = scopeOf(artifact as Rule);
    const texts = this.ruleTexts.get(scope) ?? new Map();
    this.ruleTexts.set(scope, texts.set(artifact.body, (texts.get(artifact.body) ?? new Map()).set(agent, path)));
  }

  addServer(server: McpServer, agent: string): void {
    for (const key of [keys.server(server), keys.name("server", server.name)]) this.add(key, agent, server.source.path);
  }

  addHook(hook: Hook, agent: string): void {
    for (const key of [keys.hook(hook), keys.trigger(hook)]) this.add(key, agent, hook.source.path);
  }

  addCommandRule(rule: Pick<CommandRule, "pattern" | "decision">, agent: string, source: string): void {
    for (const key of keys.commandRule(rule)) this.add(key, agent, source);
  }
}

export const scopeOf = ({ activation, globs }: Pick<Rule, "activation" | "globs">) => canonical([activation, globs]);

const digests = new WeakMap<Uint8Array, string>();

function digestOf(bytes: Uint8Array): string {
  return digests.get(bytes) ?? (digests.set(bytes, hash("sha256", bytes, "base64")).get(bytes) as string);
}

export const filesKey = (files: Skill["files"] = []) =>
  files.map(({ path, bytes }) => `${path} ${digestOf(bytes)}`).sort();

const whole = (kind: string, { source, ...rest }: { source: unknown }) => kind + canonical(rest as Data);

/** Past this many spellings, a rule is known by its pattern alone. */
const MAX_SPELLINGS = 1000;

export const keys = {
  /** Skills and commands share one menu. */
  name: (kind: Kind | "server", name: string) =>
    `${kind === "command" ? "skill" : kind} name ${foldPath(kind === "rule" ? name : flatName(name))}`,
  title: (title: string) => `title ${foldPath(title)}`,
  artifact(kind: Kind, artifact: Artifact): string {
    if (kind === "rule") return `rule ${scopeOf(artifact as Rule)} ${artifact.body || artifact.name}`;
    return whole(kind, { ...artifact, files: filesKey((artifact as Skill).files) } as Artifact);
  },
  server: (server: McpServer) => whole("server", server),
  input: (id: string) => `input ${id}`,
  hook: ({ raw, ...hook }: Hook) => whole("hook", hook),
  /** The source keeps one hook for each of these. */
  trigger: ({ event, matcher, command }: Hook) => `trigger ${canonical([event, matcher ?? "", command])}`,
  denial: ({ access, glob }: Pick<FileDenial, "access" | "glob">) => `${access} ${glob}`,
  commandRule({ pattern, decision }: Pick<CommandRule, "pattern" | "decision">): string[] {
    const choices = pattern.map((element) => [element].flat());
    const isFew = choices.reduce((count, words) => count * words.length, 1) <= MAX_SPELLINGS;
    const spellings = isFew ? combinations(choices) : [pattern];
    return spellings.map((words) => `${decision} ${canonical(words)}`);
  },
};
