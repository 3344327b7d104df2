import type { AdapterPaths, GenerateContext } from "@bylaw/core";
import type { Survey } from "./instructions.ts";

export const paths = {
  home: ".codex",
  onDemandRules: ".codex/on-demand/{name}.md",
  skills: ".codex/skills",
  agents: ".codex/agents/{name}.toml",
  mcp: ".codex/config.toml",
  hooks: ".codex/hooks.json",
  policy: ".codex/rules/bylaw-{name}.rules",
  settings: ".codex/config.toml",
  shared: { instructions: "AGENTS.md", skills: ".agents/skills" },
} satisfies AdapterPaths;

export type Context = GenerateContext<typeof paths, Survey>;
