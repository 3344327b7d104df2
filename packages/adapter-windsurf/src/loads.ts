import { type InstructionPlace, type Loaded, openScan, type Project, type Situation } from "@bylaw/core";
import { events, ownEvents, tools } from "./hooks.ts";
import { paths } from "./paths.ts";
import { TRIGGERS } from "./rules.ts";

const byTrigger: InstructionPlace["applies"] = ({ header: { trigger = TRIGGERS.always, globs } }, { patternsIn }) => {
  if (trigger === TRIGGERS.globs) return { key: "globs", patterns: patternsIn(globs) };
  return trigger === TRIGGERS.always ? "always" : "request";
};

const asCursorDoes: InstructionPlace["applies"] = ({ header: { alwaysApply, globs } }, { patternsIn }) => {
  if (alwaysApply === true) return "always";
  return globs === undefined ? "request" : { key: "globs", patterns: patternsIn(globs) };
};

/** Untested: this follows the documentation of Devin Local, and its users' reports. */
export async function loads(project: Project, situation: Situation): Promise<Loaded> {
  const scan = await openScan(project, situation, "Windsurf");
  const configs = (...names: string[]) =>
    names.flatMap((files) => scan.configs({ files }, { comments: true, byteOrderMark: true }));
  const settings = configs(paths.settings, paths.personalSettings);
  const switches = Object.assign({}, ...settings.map(({ data }) => data.read_config_from));
  const from = <T>(tool: string, ...places: T[]) => (switches[tool] === false ? [] : places);
  const rules = project.exists(".devin/rules") ? [".devin"] : from("windsurf", ".windsurf");
  // Its own hooks file has the events at the top.
  const ownHooks = configs(paths.hooks).map(({ path, data, locate }) => ({
    path,
    data: { hooks: data },
    locate: (at: Parameters<typeof locate>[0]) => locate(at.slice(1)),
  }));

  const loaded = {
    instructions: scan.instructions({
      places: [
        ...[
          ...from("agents_standard", "AGENTS.md", "AGENTS.local.md", "AGENT.md", ".windsurfrules"),
          ...from("claude", "CLAUDE.md"),
        ].map((files): InstructionPlace => ({ files, from: "any" })),
        ...rules.map((home): InstructionPlace => ({ files: `${home}/rules/*.md`, from: "any", applies: byTrigger })),
        ...from("cursor", "md", "mdc").map((type) => ({ files: `.cursor/rules/*.${type}`, applies: asCursorDoes })),
      ],
      sends: "body",
    }),
    skills: scan.skills({
      places: [
        ...[
          ".devin",
          ".agents",
          ...from("windsurf", ".windsurf"),
          ...from("claude", ".claude"),
          ...from("copilot", ".github"),
        ].map((home) => ({ files: `${home}/skills/*/SKILL.md` })),
        ...from("claude", { files: ".claude/commands/**/*.md", takesAny: true }),
      ],
      identity: "name",
      keeps: "maybeBoth",
      hides: ({ triggers }) => Array.isArray(triggers) && !triggers.includes("model"),
    }),
    subagents: scan.subagents({
      places: [".devin", ".agents"].flatMap((home) =>
        ["*.md", "*/AGENT.md"].map((name) => ({ files: `${home}/agents/${name}` })),
      ),
      identity: "name",
      keeps: "first",
    }),
    hooks: scan.hooks(
      [...ownHooks, ...settings, ...configs(...from("claude", ".claude/settings.json", ".claude/settings.local.json"))],
      {
        events: [...Object.values(events), ...ownEvents],
        tools,
        needsGroups: true,
        callerVariable: "DEVIN_PROJECT_DIR",
        foreignFolder: ".claude/",
      },
    ),
    servers: scan.servers(
      [
        ...configs(...from("claude", ".mcp.json"), ...from("cursor", ".cursor/mcp.json")),
        ...settings,
        ...configs(paths.mcp),
      ],
      {
        key: "mcpServers",
        isOff: ({ disabled }) => disabled === true,
      },
    ),
  };
  for (const home of [".devin", ".windsurf"]) {
    scan.misplaced("ignored-file", { files: `${home}/hooks.json` }, [
      "ran these hooks only in Cascade, its former agent",
      `Move them to ${paths.hooks}.`,
    ]);
  }
  return { ...loaded, notices: scan.notices };
}
