import type { AdapterPaths, GenerateContext } from "@bylaw/core";
import type { Survey } from "./instructions.ts";

/** It also reads most other agents' files. They are not in `alsoReads`, because `instructions.ts` turns that off. */
export const paths = {
  home: ".devin",
  rules: ".devin/rules/{name}.md",
  skills: ".devin/skills",
  agents: ".devin/agents/{name}.md",
  mcp: ".devin/mcp_config.json",
  hooks: ".devin/hooks.v1.json",
  settings: ".devin/config.json",
  personalSettings: ".devin/config.local.json",
  ignore: ".devinignore",
  shared: { instructions: "AGENTS.md", skills: ".agents/skills" },
} satisfies AdapterPaths;

export type Context = GenerateContext<typeof paths, Survey>;
