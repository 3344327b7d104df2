import { defineAdapter, joinGenerated } from "@bylaw/core";
import { agents } from "./agents.ts";
import { dialect } from "./dialect.ts";
import { events, hooks, ownEvents } from "./hooks.ts";
import { loads } from "./loads.ts";
import { mcp } from "./mcp.ts";
import { network, networkCapabilities } from "./network.ts";
import { paths } from "./paths.ts";
import { plugin } from "./plugin.ts";
import { policy } from "./policy.ts";
import { rules } from "./rules.ts";
import { skills } from "./skills.ts";

const SIGNS = ["copilot-instructions.md", "instructions", "agents", "prompts", "skills", "hooks", "copilot"];

export default defineAdapter({
  contract: 1,
  id: "copilot",
  name: "Copilot",
  paths,
  capabilities: {
    rules: { globs: "native", description: "pointer", manual: false, negatedGlobs: false, splitsGlobsAtCommas: true },
    skills: { onePerName: true, hidesStrays: true, maxDescription: 1024 },
    commands: { form: "skill", arguments: true },
    agents: {
      keys: ["tools", "disallowedTools", "model", "readonly", "skills"],
      foreignModels: "^(sonnet|opus|haiku)$",
    },
    mcp: { transports: ["stdio", "http", "sse"], cwd: true, inputs: true, toolName: "{server}-{tool}" },
    hooks: { events, ownEvents, dialect },
    network: networkCapabilities,
  },
  detect: (project) => SIGNS.some((name) => project.exists(`.github/${name}`)) || project.exists(".vscode/mcp.json"),
  loads,
  generate: (config, context) => joinGenerated([rules, skills, agents, mcp, policy, network, hooks], config, context),
  plugin,
  import: async (project) => (await import("./import.ts")).importFiles(project),
});
