import type { DataMap, Project } from "@bylaw/core";
import {
  ALLOWANCE,
  eventsInSource,
  Findings,
  findEverywhere,
  followPointer,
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
  withNative,
} from "@bylaw/core/import";
import { events, ownEvents } from "./hooks.ts";
import { paths } from "./paths.ts";
import { NO_FOLDER } from "./rules.ts";

const ID = "claude";
const AGENT_KEYS = ["name", "description", "tools", "disallowedTools", "model", "effort", "skills"];

export function importFiles(project: Project): Imported {
  const findings = new Findings(project);
  importInstructions(findings, "CLAUDE.md");
  importInstructions(findings, ".claude/CLAUDE.md");
  importInstructions(findings, "AGENTS.md", "fallback");
  importInstructions(findings, ".claude/AGENTS.md", "fallback");
  for (const place of findEverywhere(findings, ".claude/rules")) importRules(findings, place);
  importSkills(findings, ID, paths.skills);
  importCommands(findings, ID, ".claude/commands");
  importMarkdown(findings, { kind: "agent", folder: ".claude/agents", read: readSubagent });
  importServers(findings, ID, paths.mcp);
  for (const { value: name } of findings.entries(paths.settings, "disabledMcpjsonServers")) {
    const from = { path: paths.mcp, key: ["mcpServers", String(name)] };
    if (findings.entries(from.path, ...from.key).length > 0) findings.leave(from, "it is switched off for Claude Code");
  }
  importHooks(findings, { agent: ID, path: paths.hooks, events: eventsInSource(events, ownEvents), read: readHook });
  importPermissions(findings);
  findings.leaveOtherKeys(paths.settings, ["hooks", "permissions"]);

  const personal = [...project.findAll("CLAUDE.local.md"), paths.personalSettings].filter(project.exists);
  for (const path of personal) findings.leave(path, "it is personal");
  for (const home of project.findAll(paths.home)) findings.leaveRest(home);
  return findings;
}

function importRules(findings: Findings, { folder, path: rules }: { folder: string; path: string }): void {
  importMarkdown(findings, {
    kind: "rule",
    folder: rules,
    read({ path, name, body, generatedFrom, header: { paths, globs, applyTo, alwaysApply, ...rest } }) {
      const pointed = generatedFrom ? followPointer(findings, body) : undefined;
      const others = withNative(ID, generatedFrom ? { ...rest, excludeAgent: undefined } : rest, ["description"]);
      if (pointed) return { ...pointed, header: { ...pointed.header, ...others } };
      const meant = paths === undefined && alwaysApply !== true ? listOf(globs ?? applyTo) : [];
      if (meant.length > 0) {
        const message =
          'Claude Code reads only "paths", so this rule was always on; it is imported with the scope that it names';
        findings.warn("scope-respelt", path, message, "Remove its globs in the source if it should stay always on.");
      }
      const written = listOf(paths).filter((glob) => glob !== NO_FOLDER);
      const scope = written.includes("**") ? [] : written.map((glob) => fromGitignore(findings.project, glob));
      return { name: nameWithin(folder, name), header: { ...scopeWithin(folder, [...scope, ...meant]), ...others } };
    },
  });
}

/** With no slash but a last one, a pattern matches at any depth. For a folder that is spelt out only where it matters. */
function fromGitignore(project: Project, written: string): string {
  const [, not = "", glob = ""] = /^(!?)(.*)$/s.exec(written) ?? [];
  const folder = /^([^/*?[{]+)\/(\*\*)?$/.exec(glob)?.[1];
  const isAnywhere = folder ? project.findAll(folder).some((path) => path !== folder) : !glob.includes("/");
  return not + (isAnywhere ? `**/${glob}` : glob.replace(/^\//, ""));
}

function readSubagent({ header, generatedFrom }: { header: DataMap; generatedFrom?: string }) {
  const forGuests = generatedFrom ? { "disable-model-invocation": undefined, "user-invocable": undefined } : {};
  // A server may be defined in the header as well as named, and only Claude Code reads that.
  const namesServers = [header.mcpServers].flat().every((server) => typeof server === "string");
  const fields = { ...header, ...forGuests, model: header.model === "inherit" ? undefined : header.model };
  return { header: withNative(ID, fields, namesServers ? [...AGENT_KEYS, "mcpServers"] : AGENT_KEYS) };
}

const WRAPPING = /^(\[ -z "[$\w]+" \] \|\| \{ echo '\{\}'; exit 0; \}; )?cd "\$CLAUDE_PROJECT_DIR" \|\| exit 1; /;

function readHook(handler: DataMap): DataMap | string {
  if (handler.args !== undefined || (handler.shell ?? "bash") !== "bash") return "it does not run in a POSIX shell";
  if (typeof handler.command !== "string" || !WRAPPING.test(handler.command)) return handler;
  return { ...handler, command: handler.command.replace(WRAPPING, ""), powershell: undefined };
}

const DECISIONS = { deny: "forbidden", ask: "prompt" } as const;
const PREFIX = /^Bash\(([\w@%+=,./-]+(?: [\w@%+=:,./-]*[\w@%+=,./-])*)[: ]\*\)$/;
const FILE = /^(Read|Edit)\((?!\/\/)([^(),{}!\\]+)\)$/;

function importPermissions(findings: Findings): void {
  for (const { from, name, value } of findings.entries(paths.settings, "permissions")) {
    if (name === "deny" || name === "ask") {
      for (const entry of findings.entries(from.path, ...from.key))
        lift(findings, entry.from, String(entry.value), name);
    } else if (name !== "allow") findings.leave(from, "only Claude Code has this setting");
    else if (Array.isArray(value) && value.length > 0) findings.leave(from, ALLOWANCE);
  }
}

/** `Bash(git push)` is that line alone, and `Bash(git push*)` covers `git pushx`. The policy can say neither. */
function lift(findings: Findings, from: Origin, rule: string, list: keyof typeof DECISIONS): void {
  const pattern = PREFIX.exec(rule)?.[1]?.split(" ");
  const [, tool, path] = (list === "deny" && FILE.exec(rule)) || [];
  if (pattern && !/[=/]/.test(pattern[0] ?? "") && !pattern.some((word) => word.startsWith(":"))) {
    findings.add({ kind: "commandRule", from, pattern, decision: DECISIONS[list] });
  } else if (path && !path.includes("..")) {
    // In 2.1.353 `./.env` and `./secrets/**` match at any depth too.
    const bare = path.replace(/^\.\//, "").replace(/\/$/, "/**");
    const glob =
      bare.replace(/\/\*\*$/, "").includes("/") || bare.startsWith("~") ? bare.replace(/^\//, "") : `**/${bare}`;
    findings.add({ kind: "fileDenial", from, access: tool === "Read" ? "unreadable" : "readonly", glob });
  } else findings.leave(from, "the policy cannot say exactly this");
}
