import { defineAdapter, joinGenerated } from "@bylaw/core";
import { agents } from "./agents.ts";
import { commands } from "./commands.ts";
import { dialect } from "./dialect.ts";
import { events, hooks, ownEvents } from "./hooks.ts";
import { loads } from "./loads.ts";
import { paths } from "./paths.ts";
import { rules } from "./rules.ts";

export default defineAdapter({
  contract: 1,
  id: "cline",
  name: "Cline",
  paths,
  capabilities: {
    // Cline 3.0.76 sends a rule with `paths` always, whatever its documentation says.
    rules: { globs: "pointer", description: "pointer", manual: false, negatedGlobs: true },
    skills: {
      onePerName: true,
      ownFolderLoses: true,
      hiddenBy: { disabled: true },
      userOnlyBy: false,
      maxDescription: 1024,
    },
    commands: { form: "native", arguments: false },
    agents: {
      keys: ["tools", "disallowedTools", "model", "readonly", "skills"],
      foreignModels: "^(sonnet|opus|haiku)$",
    },
    hooks: { events, ownEvents, dialect },
  },
  detect: (project) => [".cline", ".clinerules"].some((path) => project.exists(path)),
  generate: (config, context) => joinGenerated([rules, commands, agents, hooks], config, context),
  import: async (project) => (await import("./import.ts")).importFiles(project),
  loads,
});
