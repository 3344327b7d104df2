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
import { skills } from "./skills.ts";

export default defineAdapter({
  contract: 1,
  id: "codex",
  name: "Codex",
  paths,
  capabilities: {
    rules: { globs: "pointer", description: "pointer", manual: false, negatedGlobs: true },
    skills: { onePerName: false, maxDescription: 1024 },
    commands: { form: "skill", arguments: false },
    agents: { keys: ["model", "effort", "readonly"], foreignModels: "^(sonnet|opus|haiku|claude|gemini)" },
    mcp: {
      transports: ["stdio", "http"],
      cwd: true,
      inputs: false,
      toolName: "mcp__{server}__{tool}",
      hyphensAsUnderscores: true,
    },
    hooks: { events, ownEvents, dialect },
    network: networkCapabilities,
    policy: { decisions: ["allow", "prompt", "forbidden"], allowLiftsSandbox: true, files: true, networkRules: true },
  },
  detect: (project) =>
    [".codex", "AGENTS.md", ".agents/skills"].some((path) => project.exists(path)) ||
    project.findNested("AGENTS.md").length > 0,
  loads,
  survey,
  generate: (config, context) =>
    joinGenerated([instructions, rules, skills, agents, mcp, policy, network, hooks], config, context),
  plugin,
  import: async (project) => (await import("./import.ts")).importFiles(project),
});
