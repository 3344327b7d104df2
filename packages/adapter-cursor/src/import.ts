import type { Project } from "@bylaw/core";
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
  isOn,
  listOf,
  nameWithin,
  scopeWithin,
  withNative,
} from "@bylaw/core/import";
import { events, ownEvents } from "./hooks.ts";
import { paths } from "./paths.ts";

const ID = "cursor";

export function importFiles(project: Project): Imported {
  const findings = new Findings(project);
  importInstructions(findings, "AGENTS.md");
  importInstructions(findings, ".cursorrules");
  importInstructions(findings, "CLAUDE.md", "borrowed");
  for (const place of findEverywhere(findings, ".cursor/rules")) importRules(findings, place);
  for (const folder of [paths.skills, paths.shared.skills]) importSkills(findings, ID, folder);
  importCommands(findings, ID, ".cursor/commands");
  importMarkdown(findings, {
    kind: "agent",
    folder: ".cursor/agents",
    read: ({ header: { model, ...header } }) => ({
      header: withNative(ID, { ...header, model: model === "inherit" ? undefined : model }, [
        "name",
        "description",
        "model",
        "readonly",
      ]),
    }),
  });
  importServers(findings, ID, paths.mcp);
  importHooks(findings, {
    agent: ID,
    path: paths.hooks,
    events: eventsInSource(events, ownEvents),
    read: (hook) => hook,
  });
  findings.leaveOtherKeys(paths.hooks, ["version", "hooks"]);
  importPermissions(findings);

  for (const path of [".cursorignore", ".cursorindexingignore"].filter((name) =>
    project.readHandWritten(name)?.trim(),
  )) {
    findings.leave(path, "it only hides files; list them under files.unreadable to deny them in every agent");
  }
  for (const home of project.findAll(paths.home)) findings.leaveRest(home);
  return findings;
}

function importRules(findings: Findings, { folder, path: rules }: { folder: string; path: string }): void {
  importMarkdown(findings, {
    kind: "rule",
    folder: rules,
    suffix: /\.mdc$/,
    read({ name, header: { globs: written, alwaysApply, ...rest } }) {
      const globs = isOn(alwaysApply) ? [] : listOf(written);
      const scope = isOn(alwaysApply) || globs.length > 0 ? scopeWithin(folder, globs) : { alwaysApply: false };
      const { native, description } = withNative(ID, rest, ["description"]);
      return { name: nameWithin(folder, name), header: { description, ...scope, native } };
    },
  });
  findings.leaveRest(rules, "Cursor reads only .mdc files here");
}

const WORD = "[\\w@%+=,./-]+";
const SHELL = new RegExp(`^Shell\\(([\\w.+-]+)(?::\\*|:(${WORD}(?: ${WORD})*)( \\*)?)?\\)$`);
const FILE = /^(Read|Write)\((?![/~]|.*\.\.)([^(),{}!\\]+)\)$/;

function importPermissions(findings: Findings): void {
  const denials = findings.entries(paths.policy, "permissions", "deny");
  const written = new Set(denials.map(({ value }) => value));
  for (const { from, value } of denials) {
    const [, program, words] = SHELL.exec(String(value)) ?? [];
    const [, tool, glob] = FILE.exec(String(value)) ?? [];
    // `Shell(git:push)` and `Shell(git:push *)` make a prefix only together, and `Shell(git:push*)` covers `git pushx`.
    if (program && (!words || ["", " *"].every((more) => written.has(`Shell(${program}:${words}${more})`)))) {
      findings.add({
        kind: "commandRule",
        from,
        pattern: [program, ...(words?.split(" ") ?? [])],
        decision: "forbidden",
      });
    } else if (glob)
      findings.add({ kind: "fileDenial", from, access: tool === "Read" ? "unreadable" : "readonly", glob });
    else findings.leave(from, "the policy cannot say exactly this");
  }
  const allowances = { path: paths.policy, key: ["permissions", "allow"] };
  if (findings.entries(allowances.path, ...allowances.key).length > 0) findings.leave(allowances, ALLOWANCE);
}
