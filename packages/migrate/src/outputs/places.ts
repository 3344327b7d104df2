import type { Target } from "../targets.ts";

/** Where the tools write. A place that several agents read has no target. */
export interface Place {
  path: string;
  target?: Target;
}

const places = (table: Record<string, Target | undefined>): Place[] =>
  Object.entries(table).map(([path, target]) => ({ path, target }));

/** The files into which a tool joins rules. The first three may be in any folder. */
export const NESTED_INSTRUCTIONS = places({
  "AGENTS.md": undefined,
  "CLAUDE.md": "claude",
  "AGENTS.override.md": "codex",
});
export const ROOT_INSTRUCTIONS = places({
  ".claude/CLAUDE.md": "claude",
  ".github/copilot-instructions.md": "copilot",
  ".cursorrules": "cursor",
});

export const RULE_FOLDERS = places({
  ".claude/rules": "claude",
  ".claude/memories": "claude",
  ".codex/memories": "codex",
  ".agents/memories": undefined,
  ".cursor/rules": "cursor",
  ".github/instructions": "copilot",
});

export const AGENT_FOLDERS = places({
  ".claude/agents": "claude",
  ".codex/agents": "codex",
  ".cursor/agents": "cursor",
  ".github/agents": "copilot",
});

export const COMMAND_FOLDERS = places({
  ".claude/commands": "claude",
  ".codex/prompts": "codex",
  ".cursor/commands": "cursor",
  ".github/prompts": "copilot",
});

export const SKILL_FOLDERS = places({
  ".agents/skills": undefined,
  ".claude/skills": "claude",
  ".codex/skills": "codex",
  ".cursor/skills": "cursor",
  ".github/skills": "copilot",
});

export const SERVER_FILES = places({
  ".mcp.json": undefined,
  ".claude/mcp.json": "claude",
  ".codex/config.toml": "codex",
  ".cursor/mcp.json": "cursor",
  ".vscode/mcp.json": "copilot",
  ".github/mcp.json": "copilot",
});

export const HOOK_FILES = places({
  ".claude/settings.json": "claude",
  ".codex/hooks.json": "codex",
  ".cursor/hooks.json": "cursor",
  ".github/hooks/copilot-hooks.json": "copilot",
  ".github/hooks/copilotcli-hooks.json": "copilot",
  ".github/hooks/codi-hooks.json": "copilot",
  ".github/hooks/hooks.json": "copilot",
});
