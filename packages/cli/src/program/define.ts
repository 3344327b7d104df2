import type { Command, Option } from "commander";
import type { CommonOptions, Outcome } from "../outcome.ts";

interface Description {
  /** The name, then any operands, such as `revert [id]`. */
  usage: string;
  summary: string;
  examples: string[];
}

interface Definition<Options> extends Description {
  options?: Option[];
  /** Runs when its group is named alone. */
  isDefault?: boolean;
  /** Each command's code is loaded only when it runs. */
  load: () => Promise<(options: Options, ...operands: string[]) => Promise<Outcome>>;
}

export function formatExamples(examples: string[]): string {
  return `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`;
}

export function defineGroup(parent: Command, { usage, summary, examples }: Description, isDefault = false): Command {
  return parent.command(usage, { isDefault }).description(summary).addHelpText("after", formatExamples(examples));
}

export function define<Options extends CommonOptions>(parent: Command, definition: Definition<Options>): Command {
  const command = defineGroup(parent, definition, definition.isDefault);
  for (const option of definition.options ?? []) command.addOption(option);
  return command.action(async () => {
    const options = command.optsWithGlobals<Options>();
    const { finish } = await import("../outcome.ts");
    const run = async () => (await definition.load())(options, ...command.args);
    const writes = command.options.some(({ long }) => long === "--dry-run") && !command.getOptionValue("dryRun");
    await finish(options, async () =>
      writes ? (await import("../resume.ts")).afterResuming(command.name(), options, run) : run(),
    );
  });
}
