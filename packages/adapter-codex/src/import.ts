import type { DataMap, Project } from "@bylaw/core";
import {
  eventsInSource,
  Findings,
  followPointer,
  type Imported,
  importHooks,
  importInstructions,
  importSkills,
  keepOrder,
  readMark,
  withNative,
} from "@bylaw/core/import";
import { events, handler, ownEvents } from "./hooks.ts";
import { importServers } from "./import-servers.ts";
import { paths } from "./paths.ts";
import { POINTERS_HEADING } from "./rules.ts";

const ID = "codex";
const DESCRIPTIONS = ["features", "omit_skill_descriptions"];

export function importFiles(project: Project): Imported {
  const findings = new Findings(project);
  importInstructions(findings, "AGENTS.md");
  const instructions = importDeveloperInstructions(findings);
  for (const folder of [paths.shared.skills, paths.skills]) importSkills(findings, ID, folder);
  importSubagents(findings, instructions);
  importServers(findings);
  for (const path of [paths.hooks, paths.settings]) {
    importHooks(findings, { agent: ID, path, events: eventsInSource(events, ownEvents), read: readHook });
  }
  for (const { path, name } of findings.named(".codex/rules", /\.rules$/)) {
    const text = name.includes("/") ? undefined : findings.text(path);
    if (text === undefined) continue;
    const generatedFrom = readMark(text);
    findings.add({
      kind: "policyFile",
      from: { path },
      name: generatedFrom ? name.replace(/^bylaw-/, "") : name,
      generatedFrom,
    });
  }
  // Bylaw turns descriptions on, unless `native` says otherwise.
  if (
    findings.entries(paths.settings, "features").some(({ name, value }) => name === DESCRIPTIONS[1] && value === true)
  ) {
    findings.add({
      kind: "setting",
      from: { path: paths.settings, key: DESCRIPTIONS },
      key: DESCRIPTIONS,
      value: true,
    });
  }
  findings.leaveOtherKeys(paths.settings, ["developer_instructions", "mcp_servers", "hooks"]);

  for (const path of project.findAll("AGENTS.override.md")) findings.leave(path, "an override is personal");
  findings.leaveRest(".codex/rules", "Codex reads only .rules files here");
  for (const home of [...project.findAll(paths.home), ...project.findAll(".agents")]) findings.leaveRest(home);
  return findings;
}

/** What Codex alone is told: text, then a line for each scoped rule. Returns all of it. */
function importDeveloperInstructions(findings: Findings): string {
  const whole = findings.data(paths.settings)?.developer_instructions;
  if (typeof whole !== "string") return "";
  const from = { path: paths.settings, key: ["developer_instructions"] };
  const [own = "", list = ""] = whole.replaceAll("\r\n", "\n").split(POINTERS_HEADING);
  const lines = list
    .split("\n")
    .filter(Boolean)
    .map((line) => ({ line, rule: followPointer(findings, line.slice(2)) }));
  const body = [own, ...lines.flatMap(({ line, rule }) => (rule ? [] : line))].join("\n").trim();
  if (body) findings.add({ kind: "rule", from, name: "codex-instructions", header: {}, body, isPrivate: true });
  for (const rule of keepOrder(lines.flatMap(({ rule }) => rule ?? [])))
    findings.add({ kind: "rule", from, name: "rule", ...rule });
  if (!body && lines.length === 0) findings.add({ kind: "nothing", from, reason: "it is empty" });
  return whole;
}

function importSubagents(findings: Findings, projectInstructions: string): void {
  for (const { path, name } of findings.named(".codex/agents", /\.toml$/)) {
    const { developer_instructions: text, model_reasoning_effort: effort, ...table } = findings.data(path) ?? {};
    if (typeof text !== "string" || table.description === undefined) {
      if (findings.data(path)) findings.leave(path, "it is a part of config.toml, not a whole subagent");
      continue;
    }
    const generatedFrom = readMark(findings.text(path)?.split("\n")[0] ?? "");
    // Bylaw adds the project's instructions to each subagent's.
    const own =
      generatedFrom && text.endsWith(projectInstructions)
        ? text.slice(0, text.length - projectInstructions.length)
        : text;
    const mode = table.sandbox_mode === "read-only" ? { readonly: true, sandbox_mode: undefined } : {};
    const header = withNative(ID, { ...table, effort, ...mode }, [
      "name",
      "description",
      "model",
      "effort",
      "readonly",
    ]);
    const body = own
      .replaceAll("\r\n", "\n")
      .replace(/^\s*\n/, "")
      .trimEnd();
    findings.add({ kind: "agent", from: { path }, name, header, body, generatedFrom });
  }
}

function readHook(hook: DataMap): DataMap {
  const wrapping = handler("").command;
  if (typeof hook.command !== "string" || !hook.command.startsWith(wrapping)) return hook;
  const command = hook.command.slice(wrapping.length);
  const isOurs = hook.commandWindows === handler(command).commandWindows;
  return { ...hook, command, commandWindows: isOurs ? undefined : hook.commandWindows };
}
