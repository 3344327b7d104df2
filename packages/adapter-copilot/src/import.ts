import type { DataMap, Project } from "@bylaw/core";
import {
  eventsInSource,
  Findings,
  followPointer,
  type Imported,
  importHooks,
  importInstructions,
  importMarkdown,
  importServers,
  importSkills,
  listOf,
  withNative,
} from "@bylaw/core/import";
import { events, ownEvents } from "./hooks.ts";
import { paths } from "./paths.ts";

const ID = "copilot";
const FOLDERS = ["instructions", "prompts", "agents", "chatmodes", "hooks", "copilot"];

export function importFiles(project: Project): Imported {
  const findings = new Findings(project);
  importInstructions(findings, "AGENTS.md");
  importInstructions(findings, ".github/copilot-instructions.md");
  importInstructions(findings, "CLAUDE.md", "borrowed");
  importRules(findings);
  for (const folder of [paths.skills, paths.shared.skills]) importSkills(findings, ID, folder);
  importMarkdown(findings, { kind: "command", folder: ".github/prompts", suffix: /\.prompt\.md$/, read: readPrompt });
  importMarkdown(findings, { kind: "agent", folder: ".github/agents", suffix: /(\.agent)?\.md$/, read: readSubagent });
  for (const path of [paths.mcp, ".github/mcp.json", ".vscode/mcp.json"])
    importServers(findings, ID, path, { hasCwd: true });
  for (const path of [...findings.named(".github/hooks", /\.json$/).map(({ path }) => path), paths.settings]) {
    importHooks(findings, { agent: ID, path, events: EVENTS, read: readHook });
    findings.leaveOtherKeys(path, ["hooks", "version", "description"]);
  }

  if (project.exists(paths.personalSettings)) findings.leave(paths.personalSettings, "it is personal");
  for (const folder of FOLDERS) findings.leaveRest(`.github/${folder}`);
  return findings;
}

function importRules(findings: Findings): void {
  importMarkdown(findings, {
    kind: "rule",
    folder: ".github/instructions",
    suffix: /\.instructions\.md$/,
    read({ body, generatedFrom, header: { applyTo, paths, ...rest } }) {
      const { description, native } = withNative(ID, rest, ["description"]);
      const pointed = generatedFrom ? followPointer(findings, body) : undefined;
      if (pointed) return { ...pointed, header: { ...pointed.header, native } };
      const globs = listOf(applyTo ?? paths);
      // Bylaw would put a rule that is always on into AGENTS.md, so one that it put here stays a rule for every file.
      const isAlways = !generatedFrom && globs.some((glob) => glob === "**" || glob === "**/*");
      // VS Code applies a file without `applyTo` to nothing by itself.
      const scope = globs.length === 0 ? { alwaysApply: false } : { globs: isAlways ? undefined : globs };
      return { header: { description, ...scope, native } };
    },
  });
}

/** A command becomes a skill, which VS Code drops unless its name is in lower case with hyphens. */
function readPrompt({ name: file, header: { name = file, ...header } }: { name: string; header: DataMap }) {
  const words = String(name).replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "-");
  const kebab = words.toLowerCase().replace(/[^\p{L}\p{N}/]+/gu, "-");
  return { name: kebab, header: withNative(ID, header, ["description", "argument-hint"]) };
}

const TOOLS = new Map(
  Object.entries({
    execute: ["Bash"],
    read: ["Read"],
    edit: ["Edit", "Write"],
    search: ["Grep", "Glob"],
    agent: ["Agent"],
    web: ["WebFetch", "WebSearch"],
    todo: ["TodoWrite"],
  }),
);

/** A tool that only Copilot has keeps its name, which other agents pass over. */
function readSubagent({ header: { tools: written, ...header } }: { header: DataMap }) {
  const own = written === undefined ? undefined : listOf(written);
  const tools = own?.flatMap((tool) => TOOLS.get(tool) ?? tool.replace(/\s/g, "-"));
  if (header["include-custom-instructions"] === true) header["include-custom-instructions"] = undefined;
  if (own?.some((tool) => /\s/.test(tool))) header.tools = own;
  // A list of models, to be tried in turn, is Copilot's own.
  const keys = ["name", "description", "skills", ...(Array.isArray(header.model) ? [] : ["model"])];
  return { header: { tools, ...withNative(ID, header, keys) } };
}

/** Most events have a second spelling, which gets another payload. */
const EVENTS = {
  ...Object.fromEntries(
    Object.keys(events)
      .filter((event) => !/^(stop|userPromptSubmit)$/.test(event))
      .map((event) => [event, event]),
  ),
  ...eventsInSource(events, ownEvents),
};

function readHook({ bash, command, timeoutSec, timeout, ...rest }: DataMap, event: string): DataMap | string {
  if ((bash ?? command) === undefined) return "it has no command for a POSIX shell";
  const isRespelt = Object.hasOwn(events, event) && events[event as keyof typeof events] !== event;
  // Beside `bash`, `command` is what runs on Windows.
  const powershell = rest.powershell ?? (bash === undefined ? undefined : command);
  return {
    command: bash ?? command,
    timeout: timeoutSec ?? timeout,
    ...rest,
    powershell,
    event: isRespelt ? event : undefined,
  };
}
