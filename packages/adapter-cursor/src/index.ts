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

/** Cursor cannot be run without an account, so all of this follows its documentation and its users' reports. */
export default defineAdapter({
  contract: 1,
  id: "cursor",
  name: "Cursor",
  paths,
  capabilities: {
    rules: { globs: "native", description: "native", manual: true, negatedGlobs: false, splitsGlobsAtCommas: true },
    skills: { onePerName: false, maxDescription: 1024 },
    commands: { form: "skill", arguments: false },
    agents: { keys: ["model", "readonly"], foreignModels: "^(sonnet|opus|haiku)$" },
    mcp: {
      transports: ["stdio", "http", "sse"],
      cwd: false,
      inputs: false,
      editorVariables: true,
      toolName: "MCP:{tool}",
    },
    hooks: { events, ownEvents, dialect },
    network: networkCapabilities,
    policy: { decisions: ["allow", "forbidden"], files: true },
    startFolderOnly: true,
  },
  detect: (project) => [".cursor", ".cursorrules"].some((path) => project.exists(path)),
  loads,
  generate: (config, context) => joinGenerated([rules, agents, mcp, policy, network, hooks], config, context),
  plugin,
  import: async (project) => (await import("./import.ts")).importFiles(project),
});
