import { type InstructionPlace, type Loaded, openScan, type Project, type Situation } from "@bylaw/core";
import { events, ownEvents, tools } from "./hooks.ts";

/** It reads the header line by line, not as YAML, so these spellings match nothing. */
const MISREAD: [RegExp, string][] = [
  [/^\[\s*["']|^\[[^\]]*[*/][^\]]*\]$|^- /, "a list"],
  [/^["']/, "quotes"],
  [/\{.*,.*\}/, "braces"],
];

const applies: InstructionPlace["applies"] = ({ headerState, written }, { patternsIn, ignoresScope }) => {
  if (headerState === "absent") {
    ignoresScope(
      "",
      ["loads a rule with no header only when you name it", "Give it globs, or alwaysApply: true."],
      "info",
    );
  }
  if (headerState === "displaced") return "request";
  if (written("alwaysApply") === "true") return "always";
  const globs = written("globs")?.replace(/^(\[\s*\]|""|''|null)$/, "");
  if (!globs) return "request";

  const misread = MISREAD.find(([spelling]) => spelling.test(globs))?.[1];
  if (misread) {
    const meant = patternsIn(globs.replace(/^\[|\]$|["']|^\s*- /gm, "").split("\n")).join(",");
    ignoresScope("globs", [`matches nothing with ${misread} in globs`, `Write globs: ${meant}`]);
  } else if (/,\s/.test(globs)) {
    ignoresScope("globs", ["may keep the space after a comma in globs", "Leave the spaces out."], "info");
  }
  if (misread && misread !== "braces") return "request";
  const patterns = globs.replace(/\{[^{}]*,[^{}]*\}/g, "{}").split(/\s*,\s*/);
  return { key: "globs", patterns: patterns.filter((glob) => !glob.startsWith("!")) };
};

const INSTRUCTIONS: InstructionPlace[] = [
  { files: ".cursorrules" },
  { files: "AGENTS.md", from: "any", dropsCopies: true },
  { files: "CLAUDE.md", from: "any", dropsCopies: true },
  { files: ".cursor/rules/**/*.mdc", from: "any", applies },
];

/** The events that it takes over from Claude Code's settings. */
const ALIASES = {
  PreToolUse: "preToolUse",
  PostToolUse: "postToolUse",
  UserPromptSubmit: "beforeSubmitPrompt",
  Stop: "stop",
  SubagentStop: "subagentStop",
  SessionStart: "sessionStart",
  SessionEnd: "sessionEnd",
  PreCompact: "preCompact",
};

/** Untested: this follows Cursor's documentation and its users' reports. It starts in the folder that is opened. */
export async function loads(project: Project, situation: Situation): Promise<Loaded> {
  const scan = await openScan(project, situation, "Cursor");
  const configs = (files: string) => scan.configs({ files, from: "cwd" }, { comments: true, byteOrderMark: true });
  const ownHooks = configs(".cursor/hooks.json").filter(({ data, path }) => {
    const isIgnored = data.version === undefined && data.hooks !== undefined;
    if (isIgnored)
      scan.warn("ignored-settings", { path }, ["cannot use this file: it has no version", 'Add "version": 1.']);
    return !isIgnored;
  });

  const loaded = {
    instructions: scan.instructions({ places: INSTRUCTIONS, sends: "body" }),
    skills: scan.skills({
      places: [".cursor", ".agents", ".claude", ".codex"].map((home) => ({
        files: `${home}/skills/**/SKILL.md`,
        from: "any",
      })),
      identity: "name",
      keeps: "maybeBoth",
      hides: (header) => header["disable-model-invocation"] === true,
      scopeKey: "paths",
    }),
    subagents: scan.subagents({
      places: [".cursor", ".claude", ".codex"].map((home) => ({ files: `${home}/agents/*.md`, from: "chain" })),
      identity: "name",
      keeps: "first",
    }),
    hooks: scan.hooks([...ownHooks, ...configs(".claude/settings.json"), ...configs(".claude/settings.local.json")], {
      events: [...Object.values(events), ...ownEvents],
      aliases: ALIASES,
      tools,
      callerVariable: "CURSOR_PROJECT_DIR",
      foreignFolder: ".claude/",
    }),
    servers: scan.servers(configs(".cursor/mcp.json"), { key: "mcpServers" }),
  };
  scan.misplaced("ignored-file", { files: ".cursor/rules/**/*.md" }, [
    "reads only .mdc files here",
    "Rename it, and give it a header.",
  ]);
  return { ...loaded, notices: scan.notices };
}
