import type { AdapterPaths, GenerateContext } from "@bylaw/core";
import type { Survey } from "./instructions.ts";

export const paths = {
  home: ".claude",
  rules: ".claude/rules/{name}.md",
  onDemandRules: ".claude/on-demand/{name}.md",
  skills: ".claude/skills",
  agents: ".claude/agents/{name}.md",
  mcp: ".mcp.json",
  hooks: ".claude/settings.json",
  settings: ".claude/settings.json",
  personalSettings: ".claude/settings.local.json",
} satisfies AdapterPaths;

export type Context = GenerateContext<typeof paths, Survey>;
