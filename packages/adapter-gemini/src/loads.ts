import { type DataMap, type Loaded, openScan, type Project, type Situation } from "@bylaw/core";
import { events, ownEvents, tools } from "./hooks.ts";
import { paths } from "./paths.ts";

const SUBAGENT_KEYS =
  /^(kind|name|description|display_name|tools|mcp_servers|model|temperature|max_turns|timeout_mins)$/;

/** Only the context files are looked up beyond the folder in which the client starts. */
export async function loads(project: Project, situation: Situation): Promise<Loaded> {
  const scan = await openScan(project, situation, "Gemini CLI");
  const settings = scan.configs({ files: paths.settings, from: "cwd" }, { comments: true });
  const setting = (section: string, key: string) => [Object(settings[0]?.data[section])[key] ?? []].flat();
  const names = [...setting("context", "fileName").filter((name) => /^[\w.][\w./-]*$/.test(name)), paths.entry];
  const isAbove = (prefix: string) => situation.cwd !== "" && !prefix.startsWith(`${situation.cwd}/`);

  const loaded = {
    instructions: scan.instructions({
      places: [...new Set(names)].map((files) => ({ files, from: "any", imports: true })),
      skips: ({ prefix, arrives }) => isAbove(prefix) && (arrives !== "start" || !situation.inRepository),
      imports: { depth: setting("context", "importFormat").includes("flat") ? 64 : 5, again: true },
    }),
    skills: scan.skills({
      places: [paths.shared.skills, paths.skills].map((folder) => ({ files: `${folder}/*/SKILL.md`, from: "cwd" })),
      identity: "name",
      keeps: "first",
      requires: ["name", "description"],
      hides: ({ name }) => setting("skills", "disabled").includes(name),
    }),
    subagents: scan.subagents({
      places: [{ files: ".gemini/agents/*.md", from: "cwd" }],
      identity: "name",
      keeps: "first",
      requires: ["name"],
      strictYaml: true,
      fault: faultInSubagent,
      hides: (_, { path }) => /\/_[^/]*$/.test(path),
    }),
    hooks: scan.hooks(setting("hooksConfig", "enabled").includes(false) ? [] : settings, {
      events: [...Object.values(events), ...ownEvents],
      tools,
      needsGroups: true,
      runsCopiesOnce: true,
    }),
    servers: scan.servers(settings, { key: "mcpServers", disabled: setting("mcp", "excluded") }),
  };
  scan.misplaced("ignored-file", { files: ".gemini/policies/*.toml" }, [
    "ignores a project's policies",
    "Say it in .bylaw/policy/, which the guard enforces.",
  ]);
  return { ...loaded, notices: scan.notices };
}

function faultInSubagent(header: DataMap): [string, string, string] | undefined {
  if (header.kind === "remote") return undefined;
  if (typeof header.description !== "string") return ["description", "it has no description", "Give it one."];
  const unknown = Object.keys(header).find((key) => !SUBAGENT_KEYS.test(key));
  if (unknown) return [unknown, `it has the unknown key "${unknown}"`, "Remove it."];
  if (!/^[a-z\d_-]+$/.test(String(header.name)))
    return ["name", "its name is not plain", 'Use lower-case letters, digits, "-" and "_".'];
  const isList =
    header.tools === undefined ||
    (Array.isArray(header.tools) && header.tools.every((tool) => /^[a-z*]/.test(String(tool))));
  return isList
    ? undefined
    : ["tools", "its tools are not a list of its own names", "Write a list, such as [read_file]."];
}
