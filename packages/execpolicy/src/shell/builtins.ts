import { resolvePath } from "./files.ts";
import { isListed, readArguments } from "./options.ts";
import type { Context } from "./reading.ts";
import { isKnown, joinWords, UNKNOWN, type Word } from "./word.ts";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", 0: "\0", "\\": "\\" };

/** Follows what a command does to the shell that runs it, and gives what it prints, as far as that is known. */
export function applyBuiltin(name: string, args: Word[], context: Context): string {
  const { shell, input } = context;
  const { operands } = readArguments(args);
  if (isListed("cd pushd chdir set-location sl push-location", name)) changeFolder(operands, context);
  else if (isListed("popd pop-location", name)) shell.folders.splice(Math.max(1, shell.folders.length - 1));
  else if (name === "shift") shell.parameters = undefined;
  else if (name === "set") {
    if (operands.length > 0 && !/^[-+]\w*o$/.test(args[0]?.value ?? ""))
      shell.parameters = [{ value: "sh" }, ...operands];
  } else if (name === "alias") {
    for (const { value } of operands) shell.aliases.set(value.split("=")[0] ?? "", value.slice(value.indexOf("=") + 1));
  } else if (isListed("read readarray mapfile getopts unset", name) || (name === "printf" && args[0]?.value === "-v")) {
    for (const { value } of operands) shell.variables.set(value, UNKNOWN);
  } else if (isListed("echo write-output", name)) return echo(args);
  else if (name === "printf") return printf(args[0]?.value === "--" ? args.slice(1) : args);
  else if (name === "pwd") return ".\n";
  else if (name === "tee" || (name === "cat" && args.length === 0)) return input ?? UNKNOWN;
  else if (name === "cat") return args.map((word) => (word.value === "-" ? input : word.content) ?? UNKNOWN).join("");
  else if (!isListed("true : export local declare", name)) return UNKNOWN;
  return "";
}

/** After `cd` to an unknown place, paths are taken from the last known one: most often it is the project's root. */
function changeFolder(operands: Word[], context: Context): void {
  const { folders } = context.shell;
  const target = operands.find(({ value }) => context.dialect !== "cmd" || !/^\/d$/i.test(value)) ?? { value: "~" };
  if (target.value === "-") folders.push(folders.at(-2) ?? ".");
  else folders.push(resolvePath(context, isKnown(target) ? target.value : "."));
}

function echo(args: Word[]): string {
  const start = args.findIndex(({ value }) => !/^-[neE]+$/.test(value));
  const flags = joinWords(start < 0 ? args : args.slice(0, start));
  const text = start < 0 ? "" : joinWords(args.slice(start));
  return (flags.includes("e") ? withEscapes(text) : text) + (flags.includes("n") ? "" : "\n");
}

function printf([format, ...values]: Word[]): string {
  const template = withEscapes(format?.value ?? "");
  if (/%[^sd%]|\\[\dxu]/.test(template) || template.length * values.length > 1e6) return UNKNOWN;
  let output = "";
  let used = 0;
  do output += template.replace(/%./g, (field) => (field === "%%" ? "%" : (values[used++]?.value ?? "")));
  while (used > 0 && used < values.length);
  return output;
}

function withEscapes(text: string): string {
  return text.replace(/\\([nt\\]|0(?!\d))/g, (_, letter: string) => ESCAPES[letter] ?? "");
}
