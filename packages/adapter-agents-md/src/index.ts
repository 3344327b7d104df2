import { defineAdapter, type Notice } from "@bylaw/core";

/** For every agent that reads only the two open standards. Core writes both, so there is nothing else to generate. */
export default defineAdapter({
  contract: 1,
  id: "agents-md",
  name: "AGENTS.md",
  paths: {
    home: ".agents",
    onDemandRules: ".agents/on-demand/{name}.md",
    shared: { instructions: "AGENTS.md", skills: ".agents/skills" },
  },
  capabilities: {
    rules: { globs: "pointer", description: "pointer", manual: false, negatedGlobs: true, sharedOnly: true },
    skills: { onePerName: true, maxDescription: 1024 },
    commands: { form: "skill", arguments: false },
  },
  // Its files are also those of most other agents, so they are no sign of it.
  detect: () => false,
  generate({ rules }) {
    const message = "this rule is left out of AGENTS.md, where its other readers would get it twice or by mistake";
    const left = rules.filter(({ body }) => body);
    return {
      files: [],
      notices: left.map(({ source }): Notice => ({ code: "not-shared", level: "info", ...source, message })),
    };
  },
});
