import { Command, CommanderError } from "commander";
import { defineAdopt } from "./adopt.ts";
import { defineAudit } from "./audit.ts";
import { defineCare } from "./care.ts";
import { defineContent } from "./content.ts";
import { defineDaily } from "./daily.ts";
import { formatExamples } from "./define.ts";
import { defineGuardrails, endOptionsAtCommand } from "./guardrails.ts";
import { defineImport } from "./import.ts";
import { defineSharing } from "./sharing.ts";

const EXAMPLES = [
  "bylaw init        start in this project",
  "bylaw generate    after each change in .bylaw/",
  "bylaw check       in CI",
];

export function createProgram(version: string): Command {
  const program = new Command("bylaw")
    .description("Write your coding agents' rules, skills, subagents, MCP servers and hooks once, in .bylaw/.")
    .version(version)
    .option("--root <dir>", "the project (default: the nearest folder above with .bylaw/)")
    .option("--json", "print one JSON document")
    .option("--trust", "let this checkout run its templates and adapters, and read outside the repository")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "bylaw --help" for usage.')
    .addHelpText("after", formatExamples(EXAMPLES))
    .exitOverride();
  defineDaily(program);
  defineAdopt(program);
  defineAudit(program);
  defineImport(program);
  defineContent(program);
  defineSharing(program);
  defineGuardrails(program);
  defineCare(program);
  return program.helpCommand(true);
}

export async function run(args: string[], version: string): Promise<void> {
  try {
    await createProgram(version).parseAsync(endOptionsAtCommand(args), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode;
    if (error.exitCode === 0 || !args.includes("--json")) return;
    const message = error.code === "commander.help" ? "no command was given" : error.message.replace(/^error: /, "");
    console.log(JSON.stringify({ type: "error", notices: [{ code: "usage", level: "error", message }] }, null, 2));
  }
}
