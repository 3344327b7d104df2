import { type Command, Option } from "commander";
import { define } from "./define.ts";
import { dryRun, exclude, list, onConflict, yes } from "./options.ts";

export function defineImport(program: Command): void {
  program.commandsGroup("Content:");
  define(program, {
    usage: "import",
    summary: "move agents' files, or another tool's source, into .bylaw/",
    options: [
      new Option("--from <ids>", "only these agents or tools, separated by commas").argParser(list),
      exclude(),
      onConflict(),
      yes(),
      dryRun(),
    ],
    examples: ["bylaw import --dry-run", "bylaw import --from cursor", "bylaw import --exclude templates,examples"],
    load: async () => (await import("../commands/import.ts")).importFiles,
  });
}
