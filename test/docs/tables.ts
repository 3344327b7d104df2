import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BUILT_IN } from "../../packages/cli/src/adapters.ts";
import { outline } from "../../packages/cli/src/program/outline.ts";
import { createProgram } from "../../packages/cli/src/program/run.ts";
import { HOOK_EVENTS } from "../../packages/core/src/config.ts";
import { DEFAULTS, flagsSchema } from "../../packages/core/src/flags/flag-schema.ts";
import { createProject, REPOSITORY } from "../support/project.ts";
import { noticeCodes } from "./notice-codes.ts";

const code = (text) => `\`${text}\``;
const prose = (text = "") => text.replace(/\s+/g, " ").replace(/[\\<*_[]/g, "\\$&");
const sentence = (text) => prose(text.charAt(0).toUpperCase() + text.slice(1));

function table(head, rows) {
  const line = (cells) => `| ${cells.map((cell) => String(cell).replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}

const schemaOf = (name) => JSON.parse(readFileSync(join(REPOSITORY, `packages/core/schemas/${name}.json`), "utf8"));

function commands() {
  const [program, ...all] = outline(createProgram(""));
  const isGroup = ({ words }) => all.some((other) => other.words.length > words.length && other.words[0] === words[0]);
  const optionRows = ({ options }) =>
    options.map(({ usage, summary, choices }) => [
      "",
      code(usage),
      sentence(summary) + (choices.length > 0 ? `: ${choices.map(code).join(", ")}` : ""),
    ]);
  const rowsOf = (command) => [
    [code([...command.words, ...command.operands.map(({ usage }) => usage)].join(" ")), "", sentence(command.summary)],
    ...optionRows(command),
  ];
  const groups = [...new Set(all.map(({ group }) => group))].map((group) => {
    const rows = all.filter((command) => command.group === group && !isGroup(command)).flatMap(rowsOf);
    return `### ${group}\n\n${table(["Command", "Option", "Does"], rows)}`;
  });
  const everywhere = table(
    ["Option", "Does"],
    optionRows(program).map((row) => row.slice(1)),
  );
  return [everywhere, ...groups].join("\n\n");
}

function keys() {
  const kinds = {
    "`bylaw.yaml`": schemaOf("bylaw"),
    "A rule's header": schemaOf("rule"),
    "A skill's header": schemaOf("skill"),
    "A subagent's header": schemaOf("agent"),
    "A command's header": schemaOf("command"),
    "An MCP server": schemaOf("mcp").properties.mcpServers.additionalProperties,
    "A hook": schemaOf("hooks").definitions.hook,
  };
  const sections = Object.entries(kinds).map(([title, { properties }]) => {
    const rows = Object.entries(properties).flatMap(([key, { description }]) =>
      description ? [[code(key), prose(description)]] : [],
    );
    return `### ${title}\n\n${table(["Key", "Meaning"], rows)}`;
  });
  return sections.join("\n\n");
}

function flags() {
  const described = schemaOf("bylaw").properties.flags.properties;
  const rows = Object.entries(flagsSchema().shape).map(([name, { def }]) => {
    const values =
      def.innerType.options?.map(code).join(", ") ?? (def.innerType.type === "array" ? "A list" : "`true`, `false`");
    return [
      code(name),
      values,
      code(JSON.stringify(DEFAULTS[name]).replaceAll('"', "")),
      prose(described[name].description),
    ];
  });
  return table(["Flag", "Values", "Default", "Meaning"], rows);
}

async function capabilities() {
  const folders = readdirSync(join(REPOSITORY, "packages")).filter((name) => name.startsWith("adapter-"));
  const installed = folders.filter((name) => !(name.slice("adapter-".length) in BUILT_IN));
  const adapters = await Promise.all([
    ...Object.values(BUILT_IN).map((load) => load()),
    ...installed.map(async (name) => (await import(join(REPOSITORY, "packages", name, "dist/index.js"))).default),
  ]);
  const facts = {
    "Rules with globs": ({ rules }) => rules?.globs,
    "Rules picked by description": ({ rules }) => rules?.description,
    "Rules that wait to be named": ({ rules }) => rules?.manual,
    "Globs that exclude": ({ rules }) => rules?.negatedGlobs,
    Skills: ({ skills }) => Boolean(skills),
    Commands: ({ commands }) => commands?.form,
    "`$ARGUMENTS`": ({ commands }) => commands?.arguments,
    Subagents: ({ agents }) => agents && (agents.keys.length > 0 ? agents.keys : true),
    "MCP servers": ({ mcp }) => mcp?.transports,
    ...Object.fromEntries(HOOK_EVENTS.map((event) => [code(event), ({ hooks }) => Boolean(hooks?.events[event])])),
    "The guard": ({ hooks }) => Boolean(hooks?.dialect),
    "Its own command rules": ({ policy }) => policy?.decisions,
    "Its own file denials": ({ policy }) => policy?.files,
  };
  const show = (value) => (value === true ? "yes" : [value || []].flat().join(", ") || "–");
  const rows = Object.entries(facts).map(([fact, read]) => [
    fact,
    ...adapters.map((it) => show(read(it.capabilities))),
  ]);
  return table(["", ...adapters.map(({ name }) => name)], rows);
}

function catalog() {
  const { items } = createProject().report("list --available");
  return table(
    ["Kind", "Template", "For"],
    items.map(({ kind, name, description }) => [kind, code(name), prose(description)]),
  );
}

function notices() {
  const rows = noticeCodes().map(([name, message]) => {
    if (!message) throw new Error(`describe the notice ${name} in test/docs/notice-codes.ts`);
    return [code(name), prose(message)];
  });
  return table(["Code", "Says, for example"], rows);
}

/** By the id in their markers. */
export const TABLES = { commands, keys, flags, capabilities, catalog, notices };
