import type { AdapterPaths, GenerateContext } from "@bylaw/core";

export const paths = {
  home: ".cursor",
  rules: ".cursor/rules/{name}.mdc",
  skills: ".cursor/skills",
  agents: ".cursor/agents/{name}.md",
  mcp: ".cursor/mcp.json",
  hooks: ".cursor/hooks.json",
  policy: ".cursor/cli.json",
  ignore: ".cursorignore",
  shared: { instructions: "AGENTS.md", skills: ".agents/skills" },
  alsoReads: [
    { path: ".claude/skills" },
    { path: ".codex/skills" },
    { path: ".claude/agents" },
    { path: ".claude/settings.json", callerVariable: "CURSOR_PROJECT_DIR" },
  ],
} satisfies AdapterPaths;

export type Context = GenerateContext<typeof paths>;
