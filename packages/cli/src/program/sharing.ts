import { type Command, Option } from "commander";
import { define, defineGroup } from "./define.ts";
import { dryRun, force, onConflict, strict, yes } from "./options.ts";

const overwrite = () => new Option("-f, --force", "replace what is in the way, after a backup");

export function defineSharing(program: Command): void {
  program.commandsGroup("Content:");
  define(program, {
    usage: "contribute <name>",
    summary: "push something of this source to a preset's repository, as a pull request",
    options: [
      new Option("--to <source>", "the preset's git repository").makeOptionMandatory(),
      new Option("--kind <kind>", "where things of two kinds have the name"),
      yes(),
      dryRun(),
    ],
    examples: [
      "bylaw contribute deploy --to github:acme/agent-rules",
      "bylaw contribute rules/api --to ../rules --yes",
    ],
    load: async () => (await import("../commands/contribute.ts")).contribute,
  });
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

export function defineSharedPresets(preset: Command): void {
  define(preset, {
    usage: "search [word...]",
    summary: "look for presets in the catalog, and under sources and extends",
    examples: ["bylaw preset search", "bylaw preset search security"],
    load: async () => (await import("../commands/preset-search.ts")).search,
  });
  define(preset, {
    usage: "install <source>",
    summary: "copy a preset into the source",
    options: [dryRun(), onConflict(), force()],
    examples: ["bylaw preset install github:acme/agent-rules#v3", "bylaw preset install acme.zip"],
    load: async () => (await import("../commands/preset-install.ts")).install,
  });
  define(preset, {
    usage: "update [name]",
    summary: "refresh installed presets from where they came, and keep your edits",
    options: [dryRun(), onConflict(), force()],
    examples: ["bylaw preset update", "bylaw preset update acme"],
    load: async () => (await import("../commands/preset-install.ts")).update,
  });
  define(preset, {
    usage: "remove <name>",
    summary: "take out what a preset brought, except for what you edited",
    options: [dryRun()],
    examples: ["bylaw preset remove acme"],
    load: async () => (await import("../commands/preset-install.ts")).remove,
  });
  define(preset, {
    usage: "create <name>",
    summary: "start a preset from this project's source",
    options: [
      new Option("-o, --out <dir>", "a folder in the project (default: NAME)"),
      new Option("--description <text>", "what it is for"),
      new Option("--empty", "start from one sample rule instead"),
      overwrite(),
      dryRun(),
    ],
    examples: ["bylaw preset create acme", "bylaw preset create acme --empty --out ."],
    load: async () => (await import("../commands/preset-author.ts")).create,
  });
  define(preset, {
    usage: "validate [source]",
    summary: "check a preset, and list what its users must agree to",
    options: [strict()],
    examples: ["bylaw preset validate acme", "bylaw preset validate --strict"],
    load: async () => (await import("../commands/preset-author.ts")).validate,
  });
  define(preset, {
    usage: "export [source]",
    summary: "pack a preset, or this project's source, into one file",
    options: [
      new Option("--format <format>", "the kind of file").choices(["zip"]).default("zip"),
      new Option("-o, --out <file>", "a file in the project (default: NAME.zip)"),
      overwrite(),
      dryRun(),
    ],
    examples: ["bylaw preset export acme --format zip", "bylaw preset export --out dist/rules.zip"],
    load: async () => (await import("../commands/preset-author.ts")).exportPreset,
  });
}
