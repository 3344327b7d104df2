import { type Command, Option } from "commander";
import { define, defineGroup } from "./define.ts";
import { dryRun } from "./options.ts";

const overwrite = () => new Option("-f, --force", "replace what is in the way, after a backup");

export function defineSharing(program: Command): void {
  program.commandsGroup("Content:");
  const exporting = defineGroup(program, {
    usage: "export",
    summary: "write the source as an agent's plugin",
    examples: ["bylaw export plugin --target claude"],
  });
  define(exporting, {
    usage: "plugin",
    summary: "write the source as one agent's plugin, with a marketplace manifest",
    options: [
      new Option("-t, --target <id>", "the agent").makeOptionMandatory(),
      new Option("-o, --out <dir>", "a folder in the project (default: dist/plugins/TARGET)"),
      new Option("--name <name>", "the plugin's name (default: the project folder's)"),
      new Option("--description <text>", "what the marketplace says of it"),
      new Option("--plugin-version <version>", "agents update a plugin when this rises").default("1.0.0"),
      overwrite(),
      dryRun(),
    ],
    examples: ["bylaw export plugin --target claude", "bylaw export plugin --target codex --name acme --out plugin"],
    load: async () => (await import("../commands/export-plugin.ts")).exportPlugin,
  });
}
