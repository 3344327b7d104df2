import type { AdapterPaths, GenerateContext } from "@bylaw/core";

export const paths = {
  home: ".cline",
  rules: ".cline/rules/{name}.md",
  onDemandRules: ".cline/on-demand/{name}.md",
  skills: ".cline/skills",
  agents: ".cline/agents/{name}.yaml",
  commands: ".cline/workflows/{name}.md",
  // The extension does not look in .cline/hooks.
  hooks: ".clinerules/hooks",
  shared: { instructions: "AGENTS.md", skills: ".agents/skills" },
  alsoReads: [{ path: ".claude/skills" }],
} satisfies AdapterPaths;

export type Context = GenerateContext<typeof paths>;
