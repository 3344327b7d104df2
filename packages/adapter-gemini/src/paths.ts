import type { AdapterPaths, GenerateContext } from "@bylaw/core";
import type { Survey } from "./rules.ts";

export const paths = {
  home: ".gemini",
  rules: ".gemini/rules.md",
  onDemandRules: ".gemini/on-demand/{name}.md",
  skills: ".gemini/skills",
  agents: ".gemini/agents/{name}.md",
  commands: ".gemini/commands/{name}.toml",
  mcp: ".gemini/settings.json",
  hooks: ".gemini/settings.json",
  settings: ".gemini/settings.json",
  entry: "GEMINI.md",
  ignore: ".geminiignore",
  shared: { instructions: "AGENTS.md", skills: ".agents/skills" },
} satisfies AdapterPaths;

export type Context = GenerateContext<typeof paths, Survey>;
