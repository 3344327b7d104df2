import { InvalidArgumentError, Option } from "commander";

/** Reads `a,b`, and the same option given twice. */
export const list = (value: string, earlier: string[] = []) => [
  ...earlier,
  ...value
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean),
];

export function count(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(value);
}

export const target = () => new Option("-t, --target <ids>", "only these agents, separated by commas").argParser(list);

export const type = () =>
  new Option("--type <types>", "only these kinds, such as rules,skills,agents,commands,mcp,hooks").argParser(list);

export const dryRun = () => new Option("-n, --dry-run", "show what would change, and write nothing");

export const yes = () => new Option("-y, --yes", "ask nothing");

export const strict = () => new Option("--strict", "fail on warnings too");

export const force = () => new Option("-f, --force", "the same as --on-conflict keep-incoming").conflicts("onConflict");

export const onConflict = () =>
  new Option("--on-conflict <choice>", "settle every conflict this way; what is replaced is backed up").choices([
    "keep-current",
    "keep-incoming",
  ]);

export const exclude = () =>
  new Option("--exclude <globs>", "agents' files or folders to leave alone, such as templates").argParser(list);
