import { type Command, Option } from "commander";
import { define } from "./define.ts";
import { dryRun, exclude, force, list, onConflict, strict, target, type, yes } from "./options.ts";

export function defineDaily(program: Command): void {
  program.commandsGroup("Daily:");
  define(program, {
    usage: "init",
    summary: "create .bylaw/ from the agent files that are here, and generate",
    options: [
      new Option("-t, --target <ids>", "these agents, in place of the ones detected").argParser(list),
      new Option("--preset <name>", "start from this preset (default: balanced, unless there are agent files)"),
      new Option("--no-preset", "start from none"),
      exclude(),
      yes(),
      dryRun(),
    ],
    examples: ["bylaw init", "bylaw init --yes --target claude,codex", "bylaw init --preset strict"],
    load: async () => (await import("../commands/init.ts")).init,
  });
  define(program, {
    usage: "generate",
    summary: "write every agent's files from .bylaw/",
    options: [target(), type(), dryRun(), onConflict(), force()],
    examples: [
      "bylaw generate",
      "bylaw generate --target claude --type rules,skills",
      "bylaw generate --on-conflict keep-current",
    ],
    load: async () => (await import("../commands/generate.ts")).generateUnlessDone,
  });
  define(program, {
    usage: "status",
    summary: "show what generate would change",
    options: [target(), type(), new Option("--diff", "show the changed lines")],
    examples: ["bylaw status", "bylaw status --diff --target codex"],
    load: async () => (await import("../commands/status.ts")).status,
  });
  define(program, {
    usage: "check",
    summary: "fail unless the source is valid and the outputs match it",
    options: [
      target(),
      type(),
      strict(),
      new Option("--format <name>", "github annotates the files in a workflow run").choices(["text", "github"]),
    ],
    examples: ["bylaw check", "bylaw check --strict --json", "bylaw check --format github"],
    load: async () => (await import("../commands/check.ts")).checkInFormat,
  });
  define(program, {
    usage: "validate",
    summary: "check the source alone",
    options: [strict()],
    examples: ["bylaw validate", "bylaw validate --strict"],
    load: async () => (await import("../commands/validate.ts")).validate,
  });
  define(program, {
    usage: "watch",
    summary: "generate whenever the source is saved",
    options: [target(), type(), dryRun(), onConflict()],
    examples: ["bylaw watch", "bylaw watch --target cursor"],
    load: async () => (await import("../commands/watch.ts")).watch,
  });
}
