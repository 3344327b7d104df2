import { defineAdapter, joinGenerated } from "@bylaw/core";
import { agents } from "./agents.ts";
import { dialect } from "./dialect.ts";
import { events, hooks, ownEvents } from "./hooks.ts";
import { instructions, survey } from "./instructions.ts";
import { loads } from "./loads.ts";
import { mcp } from "./mcp.ts";
import { network, networkCapabilities } from "./network.ts";
import { paths } from "./paths.ts";
import { plugin } from "./plugin.ts";
import { policy } from "./policy.ts";
import { rules } from "./rules.ts";

export default defineAdapter({
  contract: 1,
  id: "claude",
  name: "Claude Code",
  paths,
  capabilities: {
    rules: {
      globs: "native",
      description: "pointer",
      manual: false,
      negatedGlobs: true,
      splitsGlobsAtCommas: true,
      imports: true,
    },
    skills: { onePerName: true },
    commands: { form: "skill", arguments: true },
    agents: {
      keys: ["tools", "disallowedTools", "model", "effort", "readonly", "skills", "mcpServers"],
      foreignModels: "^(gpt-|o\\d|gemini)",
    },
    mcp: { transports: ["stdio", "http", "sse"], cwd: false, inputs: false, toolName: "mcp__{server}__{tool}" },
    hooks: { events, ownEvents, dialect },
    network: networkCapabilities,
    policy: { decisions: ["allow", "prompt", "forbidden"], files: true },
    startFolderOnly: true,
  },
  detect: (project) => [".claude", "CLAUDE.md"].some((path) => project.exists(path)),
  loads,
  survey,
  generate: (config, context) =>
    joinGenerated([instructions, rules, agents, mcp, policy, network, hooks], config, context),
  plugin,
  import: async (project) => (await import("./import.ts")).importFiles(project),
});
