import type { DataMap, Project } from "@bylaw/core";
import {
  ALLOWANCE,
  eventsInSource,
  Findings,
  findEverywhere,
  type Imported,
  importCommands,
  importHooks,
  importInstructions,
  importMarkdown,
  importServers,
  importSkills,
  listOf,
  nameWithin,
  type Origin,
  scopeWithin,
  toolsInSource,
  withNative,
} from "@bylaw/core/import";
import { events, ownEvents, TO_PROJECT_ROOT, tools } from "./hooks.ts";
import { paths } from "./paths.ts";
import { TRIGGERS } from "./rules.ts";

const ID = "windsurf";

/** The second is that of Cascade, the agent before Devin Local. */
const HOMES = [".devin", ".windsurf"];

export function importFiles(project: Project): Imported {
  const findings = new Findings(project);
  for (const name of ["AGENTS.md", "AGENT.md", ".windsurfrules", ".windsurf/global_rules.md"])
    importInstructions(findings, name);
  if (Object(findings.data(paths.settings)?.read_config_from).claude !== false)
    importInstructions(findings, "CLAUDE.md", "borrowed");
  for (const home of HOMES) {
    for (const place of findEverywhere(findings, `${home}/rules`)) importRules(findings, place);
    importSkills(findings, ID, `${home}/skills`);
    importCommands(findings, ID, `${home}/workflows`);
    if (project.exists(`${home}/hooks.json`))
      findings.leave(`${home}/hooks.json`, "only Cascade has these events and payloads");
  }
  importSkills(findings, ID, paths.shared.skills);
  importMarkdown(findings, { kind: "agent", folder: ".devin/agents", suffix: /(\/AGENT)?\.md$/, read: readSubagent });
  importServers(findings, ID, paths.mcp, { respell: readServer });
  importServers(findings, ID, paths.settings, { respell: readServer, isShared: true });
  const hooks = { agent: ID, events: eventsInSource(events, ownEvents), read: readHook };
  importHooks(findings, { ...hooks, path: paths.hooks, key: [] });
  importHooks(findings, { ...hooks, path: paths.settings });
  importPermissions(findings);
  findings.leaveOtherKeys(paths.settings, ["mcpServers", "hooks", "permissions"]);

  for (const path of [paths.ignore, ".windsurfignore", ".codeiumignore"].filter((name) =>
    project.readHandWritten(name)?.trim(),
  )) {
    findings.leave(path, "it only hides files; list them under files.unreadable to deny them in every agent");
  }
  for (const path of [paths.personalSettings, "AGENTS.local.md"].filter(project.exists))
    findings.leave(path, "it is personal");
  for (const home of HOMES.flatMap((name) => project.findAll(name))) findings.leaveRest(home);
  return findings;
}

function importRules(findings: Findings, { folder, path }: { folder: string; path: string }): void {
  importMarkdown(findings, {
    kind: "rule",
    folder: path,
    read({ name, header: { globs: written, trigger: given, ...rest } }) {
      const globs = listOf(written);
      const trigger = given ?? (globs.length > 0 ? TRIGGERS.globs : TRIGGERS.always);
      const isScoped = trigger === TRIGGERS.globs && globs.length > 0;
      const scope =
        isScoped || trigger === TRIGGERS.always ? scopeWithin(folder, isScoped ? globs : []) : { alwaysApply: false };
      // In the source, a description would let the model pick the rule.
      const keys = withNative(ID, rest, trigger === TRIGGERS.manual ? [] : ["description"]);
      return {
        name: nameWithin(folder, name),
        header: { description: keys.description, ...scope, native: keys.native },
      };
    },
  });
}

function readSubagent({ header: { "allowed-tools": written, ...header } }: { header: DataMap }) {
  const { tools: common, own } = toolsInSource(written, tools);
  return {
    header: { tools: common, ...withNative(ID, { ...header, "allowed-tools": own }, ["name", "description", "model"]) },
  };
}

function readServer({ transport, serverUrl, ...server }: DataMap): DataMap {
  return { type: transport, url: serverUrl, ...server };
}

function readHook({ command, matcher, ...rest }: DataMap): DataMap | string {
  if (typeof command !== "string") return "it has no command";
  // In the source a plain word is a whole name. Here it may be a part of one.
  const isPlain = typeof matcher === "string" && /^[\w|-]+$/.test(matcher);
  const widen = (word: string) => (Object.values(tools).flat().includes(word) ? word : `.*${word}.*`);
  return {
    ...rest,
    command: command.startsWith(TO_PROJECT_ROOT) ? command.slice(TO_PROJECT_ROOT.length) : command,
    matcher: isPlain ? matcher.replace(/[\w-]+/g, widen) : matcher,
  };
}

const DECISIONS = { deny: "forbidden", ask: "prompt" } as const;
const PREFIX = /^Exec\(([\w@%+,.-]+(?: [\w@%+=:,./-]+)*)\)$/;
const FILE = /^(Read|Write)\((?!\/|.*\.\.)([^(),{}!\\]+)\)$/;

function importPermissions(findings: Findings): void {
  for (const { from, name } of findings.entries(paths.settings, "permissions")) {
    const entries = findings.entries(from.path, ...from.key);
    if (name === "deny" || name === "ask")
      for (const entry of entries) lift(findings, entry.from, String(entry.value), name);
    else if (name !== "allow") findings.leave(from, "only Windsurf has this setting");
    else if (entries.length > 0) findings.leave(from, ALLOWANCE);
  }
}

function lift(findings: Findings, from: Origin, rule: string, list: keyof typeof DECISIONS): void {
  const pattern = PREFIX.exec(rule)?.[1]?.split(" ");
  const [, tool, glob] = (list === "deny" && FILE.exec(rule)) || [];
  if (pattern) findings.add({ kind: "commandRule", from, pattern, decision: DECISIONS[list] });
  else if (glob) findings.add({ kind: "fileDenial", from, access: tool === "Read" ? "unreadable" : "readonly", glob });
  else findings.leave(from, "the policy cannot say exactly this");
}
