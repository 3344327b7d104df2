import type { DataMap, Project } from "@bylaw/core";
import {
  eventsInSource,
  Findings,
  type Imported,
  importHooks,
  importInstructions,
  importMarkdown,
  importServers,
  importSkills,
  readMark,
  toolsInSource,
  withNative,
} from "@bylaw/core/import";
import { INJECTION } from "./commands.ts";
import { dialect } from "./dialect.ts";
import { events, ownEvents, tools } from "./hooks.ts";
import { paths } from "./paths.ts";

const ID = "gemini";

export function importFiles(project: Project): Imported {
  const findings = new Findings(project);
  importContext(findings);
  const disabled = findings.entries(paths.settings, "skills", "disabled").map(({ value }) => value);
  for (const folder of [paths.skills, paths.shared.skills])
    importSkills(findings, ID, folder, ({ name }) => disabled.includes(name));
  importCommands(findings);
  importSubagents(findings);
  importServers(findings, ID, paths.mcp, { hasCwd: true, isShared: true, respell: readServer });
  importHooks(findings, { agent: ID, path: paths.hooks, events: eventsInSource(events, ownEvents), read: readHook });
  findings.leaveOtherKeys(paths.settings, ["mcpServers", "hooks"]);

  if (project.readHandWritten(paths.ignore)?.trim()) {
    findings.leave(paths.ignore, "it only hides files; list them under files.unreadable to deny them in every agent");
  }
  findings.leaveRest(paths.home);
  // Core takes these in with the blocks that point to them.
  const isPointedTo = (path: string) => path.startsWith(".gemini/on-demand/") && readMark(findings.text(path) ?? "");
  return { ...findings, left: findings.left.filter(({ path }) => !isPointedTo(path)) };
}

function importContext(findings: Findings): void {
  const named = [Object(findings.data(paths.settings)?.context).fileName ?? []]
    .flat()
    .filter((name) => /^[\w.-]+$/.test(name));
  for (const name of new Set([paths.entry, ...named])) importInstructions(findings, name);
  const imports = findings.text(paths.entry)?.split("\n") ?? [];
  for (const path of [paths.shared.instructions, paths.rules]) {
    const isImported = imports.includes(`@./${path}`) && !named.includes(path) && findings.project.exists(path);
    if (isImported) findings.add({ kind: "instructions", from: { path }, folder: "" });
  }
}

function importCommands(findings: Findings): void {
  for (const { path, name } of findings.named(".gemini/commands", /\.toml$/)) {
    const { prompt, ...rest } = findings.data(path) ?? {};
    if (typeof prompt !== "string") {
      if (findings.data(path)) findings.leave(path, "it has no prompt");
    } else if (prompt.search(INJECTION) >= 0) {
      findings.leave(path, "only Gemini CLI can fill in !{…} and @{…}");
    } else {
      const generatedFrom = readMark(findings.text(path)?.split("\n")[0] ?? "");
      const body = prompt
        .replaceAll("{{args}}", "$ARGUMENTS")
        .replaceAll("\r\n", "\n")
        .replace(/^\s*\n|\s+$/g, "");
      findings.add({
        kind: "command",
        from: { path },
        name,
        generatedFrom,
        header: withNative(ID, rest, ["description"]),
        body,
      });
    }
  }
}

function importSubagents(findings: Findings): void {
  importMarkdown(findings, {
    kind: "agent",
    folder: ".gemini/agents",
    objection: ({ name, header }) =>
      /^_|\//.test(name)
        ? "Gemini CLI does not load it"
        : header.kind === "remote" && "only Gemini CLI has remote subagents",
    read({ header: { tools: written, model, kind, ...header } }) {
      const { tools: common, own } = toolsInSource(written, tools);
      const fields = { ...header, tools: own, model: model === "inherit" ? undefined : model };
      return { header: { tools: common, ...withNative(ID, fields, ["name", "description", "model"]) } };
    },
  });
}

/** The client also takes `$NAME` for a variable, and `httpUrl` from its older settings. */
function readServer({ httpUrl, ...server }: DataMap): DataMap {
  const fields = httpUrl === undefined ? server : { ...server, type: "http", url: httpUrl };
  return JSON.parse(JSON.stringify(fields).replace(/\$([A-Za-z_]\w*)/g, "${$1}"));
}

function readHook({ command, matcher, timeout, sequential, ...rest }: DataMap, event: string): DataMap | string {
  if (typeof command !== "string") return "it has no command";
  if (sequential === true) return "the source cannot say that hooks run one after another";
  return {
    ...rest,
    command: command.replace(/^node -e "[^"]*" (?=\.bylaw\/guard\/)/, "node "),
    matcher: typeof matcher === "string" && event.endsWith("Tool") ? readMatcher(matcher) : matcher,
    timeout: typeof timeout === "number" ? Math.ceil(timeout / 1000) : undefined,
  };
}

/** In the source a plain word is a whole name. Here it may be a part of one. */
function readMatcher(matcher: string): string {
  if (!/^[\w|-]+$/.test(matcher)) return matcher;
  return matcher.replace(/[\w-]+/g, (word) => (Object.hasOwn(dialect.tools, word) ? word : `.*${word}.*`));
}
