import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import type { CommonOptions, Outcome } from "./outcome.ts";

type Action<Options> = (options: Options, ...operands: string[]) => Promise<Outcome>;

const list = (value: string, earlier: string[] = []) => [
  ...earlier,
  ...value
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean),
];

function count(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}

const target = () => new Option("-t, --target <ids>", "only these agents, separated by commas").argParser(list);
const type = () =>
  new Option("--type <types>", "only rules, skills, agents, commands, mcp, hooks or settings").argParser(list);
const dryRun = () => new Option("-n, --dry-run", "show what would change, and write nothing");
const force = () => new Option("-f, --force", "the same as --on-conflict keep-incoming").conflicts("onConflict");
const onConflict = () =>
  new Option("--on-conflict <choice>", "settle every conflict this way; what is replaced is backed up").choices([
    "keep-current",
    "keep-incoming",
  ]);

/** Each command's code is loaded only when it runs. */
function define<Options extends CommonOptions>(
  command: Command,
  examples: string[],
  load: () => Promise<Action<Options>>,
) {
  return command
    .addHelpText("after", `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`)
    .action(async () => {
      const options = command.optsWithGlobals<Options>();
      const { finish } = await import("./outcome.ts");
      await finish(options, async () => (await load())(options, ...command.args));
    });
}

function createProgram(version: string): Command {
  const program = new Command("bylaw")
    .description("Write your coding agents' rules, skills, subagents, MCP servers and hooks once, in .bylaw/.")
    .version(version)
    .option("--root <dir>", "the project (default: the nearest folder above with .bylaw/)")
    .option("--json", "print one JSON document")
    .option("--trust", "let this checkout run its templates and adapters, and read outside the repository")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run "bylaw --help" for usage.')
    .addHelpText(
      "after",
      "\nExamples:\n  bylaw init        start in this project\n  bylaw generate    after each change in .bylaw/\n  bylaw check       in CI",
    )
    .exitOverride();
  const command = (usage: string, summary: string, options: Option[] = [], parent = program) =>
    options.reduce((built, option) => built.addOption(option), parent.command(usage).description(summary));

  define(
    command("init", "create .bylaw/ for the agents used here, and generate", [
      new Option("-t, --target <ids>", "these agents, in place of the ones detected").argParser(list),
      new Option("-y, --yes", "ask nothing"),
      dryRun(),
    ]),
    ["bylaw init", "bylaw init --yes --target claude,codex"],
    async () => (await import("./commands/init.ts")).init,
  );
  define(
    command("generate", "write every agent's files from .bylaw/", [target(), type(), dryRun(), onConflict(), force()]),
    [
      "bylaw generate",
      "bylaw generate --target claude --type rules,skills",
      "bylaw generate --on-conflict keep-current",
    ],
    async () => (await import("./commands/generate.ts")).generate,
  );
  define(
    command("status", "show what generate would change", [
      target(),
      type(),
      new Option("--diff", "show the changed lines"),
    ]),
    ["bylaw status", "bylaw status --diff --target codex"],
    async () => (await import("./commands/status.ts")).status,
  );
  const strict = () => new Option("--strict", "fail on warnings too");
  define(
    command("check", "fail unless the source is valid and the outputs match it", [target(), type(), strict()]),
    ["bylaw check", "bylaw check --strict --json"],
    async () => (await import("./commands/check.ts")).check,
  );
  define(
    command("validate", "check the source alone", [strict()]),
    ["bylaw validate", "bylaw validate --strict"],
    async () => (await import("./commands/validate.ts")).validate,
  );
  define(
    command("watch", "generate whenever the source is saved", [target(), type(), dryRun(), onConflict()]),
    ["bylaw watch", "bylaw watch --target cursor"],
    async () => (await import("./commands/watch.ts")).watch,
  );
  define(
    command("clean", "remove what Bylaw generated, after a backup", [
      target(),
      type(),
      new Option("--all", "remove .bylaw/ too, except for its backups").conflicts(["target", "type"]),
      new Option("-f, --force", "remove edited outputs too, and ask nothing"),
      new Option("-y, --yes", "ask nothing"),
      dryRun(),
    ]),
    ["bylaw clean", "bylaw clean --target cursor", "bylaw clean --all --yes"],
    async () => (await import("./commands/clean.ts")).clean,
  );

  const backup = command("backup", "list, delete or prune backups");
  backup.addHelpText("after", "\nExamples:\n  bylaw backup list\n  bylaw backup prune --keep 5");
  define(
    backup.command("list", { isDefault: true }).description("list the backups, the newest first"),
    ["bylaw backup list"],
    async () => (await import("./commands/backup.ts")).list,
  );
  define(
    command("delete <id...>", "delete backups", [dryRun()], backup),
    ["bylaw backup delete 20261221-093000-000"],
    async () => (await import("./commands/backup.ts")).remove,
  );
  define(
    command(
      "prune",
      "delete all but the newest backups",
      [new Option("--keep <count>", "how many stay").argParser(count).default(10), dryRun()],
      backup,
    ),
    ["bylaw backup prune --keep 5"],
    async () => (await import("./commands/backup.ts")).prune,
  );
  define(
    command("revert [id]", "put the files of a backup back, after a backup", [
      new Option("--last", "the newest backup"),
      new Option("--list", "list the backups").conflicts("last"),
      dryRun(),
    ]),
    ["bylaw revert --last", "bylaw revert --list", "bylaw revert 20261221-093000-000"],
    async () => (await import("./commands/revert.ts")).revert,
  );
  return program;
}

export async function run(args: string[], version: string): Promise<void> {
  try {
    await createProgram(version).parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode;
    if (error.exitCode === 0 || !args.includes("--json")) return;
    const message = error.code === "commander.help" ? "no command was given" : error.message.replace(/^error: /, "");
    console.log(JSON.stringify({ type: "error", notices: [{ code: "usage", level: "error", message }] }, null, 2));
  }
}
