import type { AdapterPaths, GenerateContext } from "@bylaw/core";

export const paths = {
  home: ".github",
  rules: ".github/instructions/{name}.instructions.md",
  onDemandRules: ".github/on-demand/{name}.md",
  skills: ".github/skills",
  agents: ".github/agents/{name}.agent.md",
  // Copilot CLI 1.0.102 ignores .github/mcp.json as soon as this file exists.
  mcp: ".mcp.json",
  hooks: ".github/hooks/bylaw.json",
  settings: ".github/copilot/settings.json",
  personalSettings: ".github/copilot/settings.local.json",
  shared: { instructions: "AGENTS.md", skills: ".agents/skills" },
  alsoReads: [
    { path: ".claude/rules", hiddenBy: { excludeAgent: "cloud-agent" } },
    { path: ".claude/skills" },
    { path: ".claude/agents", hiddenBy: { "disable-model-invocation": true, "user-invocable": false } },
    // On Windows it would hand a POSIX command to PowerShell, and refuse the tool call when that fails.
    { path: ".claude/settings.json", callerVariable: "COPILOT_PROJECT_DIR", hiddenBy: { powershell: "exit 0" } },
  ],
} satisfies AdapterPaths;

export type Context = GenerateContext<typeof paths>;
