import type { DataMap, Project } from "@bylaw/core";
import { canonical, Findings, type ImportedItem, type ToolOutput } from "@bylaw/core/import";
import { TARGETS, valuesFor } from "../targets.ts";
import { mapOf, textOf } from "../values.ts";
import { HOOK_FILES, SERVER_FILES } from "./places.ts";

const SERVER_SECTIONS = ["mcpServers", "servers", "mcp_servers"];

/** The servers and hooks that a tool wrote into files that people also write in. */
export function findEntries(project: Project, items: ImportedItem[], commands: (string | RegExp)[]): ToolOutput[] {
  const reading = new Findings(project);
  return [...findServers(reading, items), ...findHooks(reading, commands)];
}

function findServers(reading: Findings, items: ImportedItem[]): ToolOutput[] {
  const known = new Set(
    items.flatMap((item) =>
      item.kind === "server" ? TARGETS.map((target) => identify(item.name, valuesFor(target, item.server))) : [],
    ),
  );
  const inputs = new Set(items.flatMap((item) => (item.kind === "input" ? canonical(item.input) : [])));
  return SERVER_FILES.flatMap(({ path, target }) => {
    const servers = SERVER_SECTIONS.flatMap((section) => reading.entries(path, section));
    return [
      ...servers.filter(({ name, value }) => known.has(identify(name, mapOf(value)))),
      ...reading.entries(path, "inputs").filter(({ value }) => inputs.has(canonical(value))),
    ].map(({ from }) => ({ ...from, target }));
  });
}

/** One with another address, argument or variable has been edited. The tools respell references for each agent. */
function identify(name: string, { command, args = [], url, env }: DataMap): string {
  const literals = Object.entries(mapOf(env)).filter(([, value]) => !String(value).includes("${"));
  const text = canonical([name, command ?? url ?? null, args, Object.fromEntries(literals)]);
  return text.replaceAll("${env:", "${");
}

function findHooks(reading: Findings, commands: (string | RegExp)[]): ToolOutput[] {
  const texts = new Set(commands.filter((command) => typeof command === "string").map(withoutRoot));
  const patterns = commands.filter((command) => typeof command !== "string");
  const isTheirs = ({ command, bash, powershell }: DataMap) => {
    const line = textOf(command ?? bash ?? powershell) ?? "";
    return texts.has(withoutRoot(line)) || patterns.some((pattern) => pattern.test(line));
  };
  return HOOK_FILES.flatMap(({ path, target }) =>
    reading
      .entries(path, "hooks")
      .flatMap(({ from }) => reading.entries(path, ...from.key))
      .flatMap((group) => {
        const members = reading.entries(path, ...group.from.key, "hooks");
        const theirs = members.filter(({ value }) => isTheirs(mapOf(value)));
        const isWhole = members.length > 0 ? theirs.length === members.length : isTheirs(mapOf(group.value));
        return (isWhole ? [group] : theirs).map(({ from }) => ({ ...from, target }));
      }),
  );
}

/** rulesync puts Claude Code's variable before a relative path. */
const withoutRoot = (command: string) => command.replace(/"?\$\{?CLAUDE_PROJECT_DIR\}?"?\/|(?<![\w.])\.\//g, "").trim();
