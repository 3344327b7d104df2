import * as z from "zod/mini";
import { SOURCE_TYPES } from "../config.ts";
import { defineSchema, field } from "./define-schema.ts";
import { LANGUAGES } from "./languages.ts";

// These describe a file once a target's values are chosen.

const text = z.string().check(z.minLength(1));
const list = z.array(text);
const anyMap = z.record(z.string(), z.unknown());
const textMap = z.record(z.string(), z.string());

const everyDefinition = () => ({
  description: field(z.string(), "What it is for. A model reads this to decide when to use it."),
  targets: field(list, "The agents that get it. Absent means all."),
  native: field(z.record(z.string(), anyMap), "Keys that only one agent has, under that agent's id."),
});

const stamp = () => ({
  version: field(z.union([z.number(), z.string()]), "Its version. In a copy of a template, the template's."),
  managedBy: field(z.enum(["bylaw", "user"]), "bylaw update changes it only if this is bylaw."),
});

const everyArtifact = () => ({
  name: field(text, "What agents call a subagent. Anything else is named after its file or folder."),
  ...everyDefinition(),
  template: field(z.boolean(), "Run the text as an EJS template. Needs consent."),
  ...stamp(),
});

const argumentHint = () => field(z.string(), "Shown after the name, such as [issue] [priority].");

export const ruleSchema = defineSchema(() => ({
  ...everyArtifact(),
  globs: field(z.array(z.string()), "The files that it applies to, from the project root."),
  language: field(z.array(z.enum(Object.keys(LANGUAGES))), "Stands for the language's file extensions. Beats globs."),
  alwaysApply: field(z.boolean(), "true beats any scope. false, with no scope, lets the model pick by description."),
  priority: field(z.enum(["high", "medium", "low"]), "Orders rules that share a file."),
}));

/** What other tools call a rule's scope. */
export const RULE_ALIASES = { paths: "globs", applyTo: "globs", scope: "globs" };

export const skillSchema = defineSchema(() => ({
  ...everyArtifact(),
  description: text.check(z.describe("What it does and when to use it, in at most 1,024 characters.")),
  license: field(z.string(), "The skill's licence."),
  compatibility: field(z.string(), "What it needs from its environment."),
  metadata: field(anyMap, "Free for the author's use."),
  "allowed-tools": field(z.union([z.string(), list]), "Tools that it may use without asking."),
  "disable-model-invocation": field(z.boolean(), "Only the user can start it."),
  "user-invocable": field(z.boolean(), "false hides it from the user's menu."),
  "argument-hint": argumentHint(),
  model: field(text, "The model that runs it, where the agent allows a choice."),
}));

export const subagentSchema = defineSchema(() => ({
  ...everyArtifact(),
  description: text.check(z.describe("When to hand work to it.")),
  tools: field(list, "The only tools that it may use, by Claude Code's names."),
  disallowedTools: field(list, "Tools that it may not use, by Claude Code's names."),
  model: field(text, "Its model. Names differ between agents, so give one for each target."),
  effort: field(text, "How hard it reasons, such as low, medium or high."),
  readonly: field(z.boolean(), "Take away its tools for changing files."),
  skills: field(list, "Skills that it starts with."),
  mcpServers: field(list, "The MCP servers that it may use."),
}));

export const commandSchema = defineSchema(() => ({ ...everyArtifact(), "argument-hint": argumentHint() }));

export const serverSchema = defineSchema(() => ({
  type: field(z.enum(["stdio", "local", "http", "streamable-http", "sse"]), "Follows from command or url."),
  command: field(text, "The program of a local server."),
  args: field(z.array(z.string()), "Its arguments."),
  env: field(textMap, "Its environment. ${NAME} is read when the agent runs."),
  cwd: field(text, "The folder that it starts in."),
  url: field(text, "The address of a remote server."),
  headers: field(textMap, "Sent with each request. ${NAME} is read when the agent runs."),
  ...everyDefinition(),
}));

export const hookSchema = defineSchema(() => ({
  command: text.check(z.describe("A shell command. It runs from the project root.")),
  matcher: field(z.string(), "Claude Code's tool names joined by |, or a regular expression."),
  timeout: field(z.int().check(z.positive()), "In seconds."),
  raw: field(z.boolean(), "Give it each agent's own payload, in place of Claude Code's."),
  type: field(z.enum(["command"]), "The only kind of hook that every agent has."),
  ...everyDefinition(),
}));

export const mcpFileSchema = defineSchema(() => ({
  mcpServers: field(anyMap, "MCP servers by name."),
  inputs: field(z.array(z.looseObject({ id: text })), "Values that VS Code asks for, used as ${input:ID}."),
  ...stamp(),
}));

export const hooksFileSchema = defineSchema(() => ({
  hooks: field(anyMap, "A list of hooks for each event."),
  ...stamp(),
}));

export const settingsSchema = defineSchema(() => ({
  version: field(z.literal(1), "The version of the source format."),
  targets: field(list, "The agents to generate files for."),
  outputs: field(z.enum(["committed", "ignored"]), "Whether the agents' files go into git."),
  extends: field(
    list,
    "Folders, archives, npm packages or git repositories to layer under this one. The project wins, then the earlier entry.",
  ),
  sources: field(list, "Further places in which preset search looks."),
  variables: field(anyMap, "Values for {{name}} in YAML, and for templates."),
  exclude: field(list, "Globs over source paths, such as skills/deploy/**."),
  types: field(z.array(z.enum(SOURCE_TYPES)), "The kinds to generate. Absent means all."),
  mcpServers: field(list, "The servers of mcp.yaml to generate, by name. Absent means all."),
  flags: field(anyMap, "Switches that Bylaw enforces. Each is a value, or { value, locked }."),
  modes: field(z.record(z.string(), anyMap), "Named sets of settings, to lay over this file."),
  mode: field(text, "The mode that is on."),
  files: field(
    z.strictObject({
      unreadable: field(z.nullable(list), "Globs from the project root that no agent may read or change."),
      readonly: field(z.nullable(list), "Globs from the project root that no agent may change."),
    }),
    "Files that agents must leave alone.",
  ),
  gitHooks: field(z.unknown(), "The git hooks, which generate then keeps installed."),
  network: field(anyMap, "The hosts that agents may reach."),
  verify: field(z.boolean(), "Give agents a token that changes with the source, for bylaw verify."),
  workspaces: field(list, "Folders in which people also start agents, such as packages/*."),
  allowOutsideSandbox: field(z.boolean(), "Give allow rules to an agent that runs such commands outside its sandbox."),
  native: field(z.record(z.string(), anyMap), "Passed into each agent's settings file as it is."),
  outputDirs: field(textMap, "Another folder for an agent's files."),
  adapters: field(textMap, "The package or path of a target's adapter."),
  ignoreNotices: field(list, "Codes of notices to hide."),
}));

/** The settings that may differ by target. */
export const PER_TARGET_SETTINGS = ["exclude", "types", "mcpServers"];

/** The keys of a header, hook or server that may. */
export const mayVaryByTarget = (key: string) => key !== "targets" && key !== "native";
