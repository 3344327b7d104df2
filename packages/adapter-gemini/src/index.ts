import { defineAdapter, joinGenerated } from "@bylaw/core";
import { agents } from "./agents.ts";
import { commands } from "./commands.ts";
import { dialect } from "./dialect.ts";
import { events, hooks, ownEvents } from "./hooks.ts";
import { loads } from "./loads.ts";
import { mcp } from "./mcp.ts";
import { paths } from "./paths.ts";
import { policy } from "./policy.ts";
import { rules, survey } from "./rules.ts";
import { skills } from "./skills.ts";

export default defineAdapter({
  contract: 1,
  id: "gemini",
  name: "Gemini CLI",
  paths,
  capabilities: {
    rules: { globs: "pointer", description: "pointer", manual: false, negatedGlobs: true },
    skills: { onePerName: true, ownFolderLoses: true, hidesStrays: true, userOnlyBy: false },
    commands: { form: "native", arguments: true },
    agents: {
      keys: ["tools", "disallowedTools", "model", "readonly"],
      foreignModels: "^(sonnet|opus|haiku|claude|gpt-|o\\d)",
    },
    mcp: { transports: ["stdio", "http", "sse"], cwd: true, inputs: false, toolName: "mcp_{server}_{tool}" },
    hooks: { events, ownEvents, dialect },
    // 0.72.0 ignores a project's policies, and one command in `tools.allowed` makes it refuse all others.
    policy: { decisions: [], files: true },
    startFolderOnly: true,
  },
  detect: (project) => [".gemini", "GEMINI.md"].some((path) => project.exists(path)),
  survey,
  generate: (config, context) => joinGenerated([rules, skills, commands, agents, mcp, policy, hooks], config, context),
  import: async (project) => (await import("./import.ts")).importFiles(project),
  loads,
});
