import type { DataMap, Project } from "@bylaw/core";
import {
  eventsInSource,
  Findings,
  followPointer,
  type Imported,
  importCommands,
  importHandler,
  importInstructions,
  importMarkdown,
  importSkills,
  listOf,
  readMark,
  toolsInSource,
  withNative,
} from "@bylaw/core/import";
import { stepsIn } from "./hook-script.ts";
import { events, ownEvents, tools } from "./hooks.ts";
import { paths } from "./paths.ts";
import { isOff } from "./rules.ts";

const ID = "cline";
const HOMES = [".clinerules", ".cline"];
const EVENTS = eventsInSource(events, ownEvents);

/** Cline skips subfolders. This is tested against a rule's path, and against its name. */
const RULE_SUFFIX = /(?<=^(\.clinerules\/|\.cline\/rules\/)?[^/]+)\.(md|markdown|txt)$/;

export function importFiles(project: Project): Imported {
  const findings = new Findings(project);
  importInstructions(findings, "AGENTS.md");
  // It was one file before it became a folder.
  if (project.read(".clinerules")) importInstructions(findings, ".clinerules");
  for (const folder of [".clinerules", ".cline/rules"]) importRules(findings, folder);
  for (const home of [...HOMES, ".agents"]) importSkills(findings, ID, `${home}/skills`, ({ header }) => isOff(header));
  for (const home of HOMES) importCommands(findings, ID, `${home}/workflows`);
  importMarkdown(findings, { kind: "agent", folder: ".cline/agents", suffix: /\.ya?ml$/, read: readSubagent });
  for (const event of Object.keys(EVENTS)) importHookFile(findings, event);

  if (project.exists(".clineignore")) {
    findings.leave(
      ".clineignore",
      "Cline ignores it; list the files under files.unreadable to deny them in every agent",
    );
  }
  for (const home of HOMES) findings.leaveRest(home);
  return findings;
}

function importRules(findings: Findings, folder: string): void {
  importMarkdown(findings, {
    kind: "rule",
    folder,
    suffix: RULE_SUFFIX,
    objection: ({ header }) => isOff(header) && "it is switched off",
    read({ body, generatedFrom, header: { paths, globs, alwaysApply, ...rest } }) {
      const others = withNative(ID, rest, ["description"]);
      const pointed = generatedFrom ? followPointer(findings, body) : undefined;
      if (pointed) return { ...pointed, header: { ...pointed.header, ...others } };
      const scope = alwaysApply === true ? [] : listOf(paths ?? globs);
      return { header: { globs: scope.length > 0 ? scope : undefined, ...others } };
    },
  });
}

function readSubagent({ header: { tools: written, modelId, ...header } }: { header: DataMap }) {
  const { tools: common, own } = toolsInSource(written, tools);
  // The id of a model means something only with Cline's provider.
  return {
    header: { tools: common, ...withNative(ID, { ...header, modelId, tools: own }, ["name", "description", "skills"]) },
  };
}

/** Bylaw needs this file's name, so a script of that name moves into the source. Any other keeps running where it is. */
function importHookFile(findings: Findings, event: string): void {
  const from = { path: `${paths.hooks}/${event}` };
  const file = findings.project.read(from.path);
  if (!file) return;
  const text = new TextDecoder().decode(file.bytes).replaceAll("\r\n", "\n");
  const add = (handler: DataMap) =>
    importHandler(findings, { agent: ID, path: from.path, events: EVENTS, read: (hook) => hook }, event, from, handler);
  const windows = { path: `${from.path}.ps1` };
  const windowsText = findings.text(windows.path);
  const steps = stepsIn(text);
  if (steps) {
    for (const { command, matcher, timeout } of steps) add({ command, matcher, timeout });
    if (readMark(windowsText ?? "")) findings.add({ kind: "nothing", from: windows, reason: "Bylaw generated it" });
  } else if (!file.executable) findings.leave(from, "it is not executable, so the extension has it switched off");
  else if (windowsText !== undefined) findings.leave(from, "a hook cannot have a second script for Windows");
  else {
    const path = `scripts/cline/${event}`;
    findings.add({ kind: "file", from, path, ...file });
    add({ command: `.bylaw/${path}` });
  }
}
