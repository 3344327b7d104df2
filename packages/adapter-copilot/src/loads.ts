import { type InstructionPlace, type Loaded, openScan, type Project, type Situation } from "@bylaw/core";
import { events } from "./hooks.ts";
import { tools } from "./matchers.ts";

const MAX_DESCRIPTION = 1024;

const applies: InstructionPlace["applies"] = ({ header, headerState, written, path }, { patternsIn, ignoresScope }) => {
  if ([header.excludeAgent].flat().some((name) => name === "cloud-agent" || name === "coding-agent")) return "never";
  const key = written("applyTo") ? "applyTo" : "paths";
  // Where the header is not YAML, it takes the key's line as it stands.
  const globs = patternsIn(headerState === "broken" ? written(key) : header[key]).map((glob) =>
    glob.replace(/^\.\//, ""),
  );
  if (globs.length === 0 && header.globs && path.includes(".github/")) {
    ignoresScope("globs", ["ignores globs, so the rule is always on", 'Rename the key to "applyTo".']);
  }
  if (globs.some((glob) => glob.startsWith("!"))) {
    ignoresScope(key, ['takes a pattern with "!" to include every other file', "Name the files that the rule is for."]);
  }
  if (globs.every((glob) => glob === "**" || glob === "**/*")) return "always";
  return { key, patterns: globs.map((glob) => (/^!|\//.test(glob) ? glob : `**/${glob}`)), fromRoot: true };
};

const INSTRUCTIONS: InstructionPlace[] = [
  { files: ".github/copilot-instructions.md", from: "any", imports: true, dropsCopies: true },
  { files: "AGENTS.md", from: "any", imports: true, dropsCopies: true },
  { files: "CLAUDE.md", from: "any", imports: true, dropsCopies: true },
  { files: "GEMINI.md", from: "any", dropsCopies: true },
  { files: ".claude/CLAUDE.md", from: "any", imports: true },
  { files: ".github/instructions/**/*.instructions.md", from: "any", applies },
  { files: ".claude/rules/**/*.md", from: "any", applies },
];

const lowerFirst = (name: string) => name.charAt(0).toLowerCase() + name.slice(1);

/** Either spelling of an event works. */
const ALIASES = {
  ...Object.fromEntries(Object.values(events).map((name) => [lowerFirst(name), name])),
  agentStop: "Stop",
  userPromptSubmitted: "UserPromptSubmit",
  PermissionRequest: "permissionRequest",
  Notification: "notification",
};

/** As seen on Copilot CLI 1.0.102, in a folder that its user trusts. */
export async function loads(project: Project, situation: Situation): Promise<Loaded> {
  const scan = await openScan(project, situation, "Copilot");
  const lenient = { comments: true, byteOrderMark: true };
  const settingsIn = (folder: string) =>
    ["settings.json", "settings.local.json"].flatMap((name) => scan.configs({ files: `${folder}/${name}` }));
  const settings = settingsIn(".github/copilot");
  const listed = (key: string) => settings.flatMap(({ data }) => data[key] ?? []);
  const hookFiles = [...scan.configs({ files: ".github/hooks/**/*.json" }), ...settings, ...settingsIn(".claude")];
  const isHidden = (header: Record<string, unknown>) => header["disable-model-invocation"] === true;
  // Only VS Code reads this one, so it is searched for secrets and no more.
  scan.configs({ files: ".vscode/mcp.json" }, lenient);
  const serverFile = project.exists(".mcp.json") ? ".mcp.json" : ".github/mcp.json";

  const loaded = {
    instructions: scan.instructions({
      places: INSTRUCTIONS,
      imports: { depth: 8, again: true },
      // At the start it passes over this one, whatever its documentation says.
      skips: ({ place, arrives }) => place.files === ".claude/CLAUDE.md" && arrives === "start",
    }),
    skills: scan.skills({
      places: [
        { files: ".github/skills/**/SKILL.md", from: "chain" },
        { files: ".agents/skills/**/SKILL.md", from: "chain" },
        { files: ".claude/skills/**/SKILL.md", from: "chain" },
        { files: ".claude/commands/*.md", from: "chain", needsNoHeader: true },
      ],
      identity: "name",
      keeps: "first",
      requires: [],
      strictYaml: true,
      fault: ({ description }) =>
        String(description).length > MAX_DESCRIPTION
          ? ["description", "its description is longer than 1,024 characters", "Shorten it."]
          : undefined,
      hides: isHidden,
    }),
    subagents: scan.subagents({
      places: [
        { files: ".github/agents/**/*.md", from: "chain" },
        { files: ".claude/agents/**/*.md", from: "chain" },
      ],
      identity: "path",
      keeps: "first",
      requires: ["description"],
      strictYaml: true,
      hides: isHidden,
    }),
    hooks: scan.hooks(listed("disableAllHooks").at(-1) === true ? [] : hookFiles, {
      events: [...Object.values(events), "userPromptTransformed"],
      aliases: ALIASES,
      tools,
      commandKeys: ["bash", "command", "exec", "powershell"],
      callerVariable: "COPILOT_PROJECT_DIR",
      foreignFolder: ".claude/",
    }),
    servers: scan.servers(scan.configs({ files: serverFile, from: "chain" }), {
      key: "mcpServers",
      disabled: listed("disabledMcpServers"),
    }),
  };

  const rename: [string, string] = ["reads only NAME.instructions.md here", "Rename it."];
  scan.misplaced("ignored-file", { files: ".github/instructions/**/*.md" }, rename);
  if (serverFile === ".mcp.json") {
    const move: [string, string] = ["ignores this file while there is a .mcp.json", "Move its servers there."];
    for (const { path } of scan.configs({ files: ".github/mcp.json" }, lenient))
      scan.warn("ignored-file", { path }, move);
  }
  return { ...loaded, notices: scan.notices };
}
