import { defineAdapter, joinGenerated } from "@bylaw/core";
import { agents } from "./agents.ts";
import { dialect } from "./dialect.ts";
import { events, hooks, ownEvents } from "./hooks.ts";
import { instructions, survey } from "./instructions.ts";
import { loads } from "./loads.ts";
import { mcp } from "./mcp.ts";
import { paths } from "./paths.ts";
import { policy } from "./policy.ts";
import { rules } from "./rules.ts";

/** Windsurf is now Devin Desktop, and its agent Devin Local. It needs an account, so none of this has been run. */
export default defineAdapter({
  contract: 1,
  id: "windsurf",
  name: "Windsurf",
  paths,
  capabilities: {
    rules: { globs: "native", description: "native", manual: true, negatedGlobs: false, splitsGlobsAtCommas: true },
    skills: { onePerName: false, userOnlyBy: { triggers: ["user"] }, maxDescription: 1024 },
    commands: { form: "skill", arguments: false },
    agents: { keys: ["tools", "disallowedTools", "model", "readonly"] },
    mcp: { transports: ["stdio", "http", "sse"], cwd: false, inputs: false, toolName: "mcp__{server}__{tool}" },
    hooks: { events, ownEvents, dialect },
    policy: { decisions: ["allow", "prompt", "forbidden"], files: true },
  },
  detect: (project) => [".devin", ".windsurf", ".windsurfrules"].some((path) => project.exists(path)),
  survey,
  generate: (config, context) => joinGenerated([instructions, rules, agents, mcp, policy, hooks], config, context),
  import: async (project) => (await import("./import.ts")).importFiles(project),
  loads,
});
