import type { DataMap } from "../data.ts";
import type { SourceFiles } from "./trial.ts";

export const markdown = (header: DataMap, body: string) => `---\n${JSON.stringify(header)}\n---\n\n${body}\n`;

export const server = (fields: DataMap): SourceFiles => ({
  "mcp.json": JSON.stringify({ mcpServers: { db: fields } }),
});

/** Raw, so that the command reaches the adapter as it is. */
export const hook = (event: string, command: string): SourceFiles => ({
  "hooks.json": JSON.stringify({ hooks: { [event]: [{ command, raw: true }] } }),
});

export const SUBAGENT_KEYS = {
  tools: "Read",
  disallowedTools: "Bash",
  model: "a-model",
  effort: "high",
  readonly: true,
  skills: "deploy",
  mcpServers: "db",
};

/** One of each kind, in the forms that nearly every agent has. */
export const ORDINARY: SourceFiles = {
  "rules/always.md": "Always.\n",
  "rules/scoped.md": markdown({ globs: "src/**" }, "Scoped."),
  "skills/deploy/SKILL.md": markdown({ description: "Deploys." }, "Deploy."),
  "skills/deploy/notes.txt": "Notes.\n",
  "commands/add.md": markdown({ description: "Adds." }, "Add it."),
  "agents/helper.md": markdown({ description: "Helps." }, "Help."),
  ...server({ command: "db", args: ["--fast"], env: { KEY: "${KEY}" } }),
};

export const EVERYTHING: SourceFiles = {
  ...ORDINARY,
  "rules/deep/negated.md": markdown({ globs: "src/**, !src/gen/**" }, "Negated."),
  "rules/picked.md": markdown({ alwaysApply: false, description: "Releases" }, "Picked."),
  "rules/manual.md": markdown({ alwaysApply: false }, "Manual."),
  "commands/db/seed.md": "Seed $ARGUMENTS.\n",
  "agents/helper.md": markdown({ description: "Helps.", ...SUBAGENT_KEYS }, "Help."),
  ...hook("preToolUse", "check"),
};
