import { callFunction } from "./bash.ts";
import { applyBuiltin } from "./builtins.ts";
import { addFilesOf, resolvePath } from "./files.ts";
import { readScript } from "./read-line.ts";
import { addCommand, type Command, type Context, descend, newShell } from "./reading.ts";
import { type Launch, unwrap } from "./unwrap.ts";
import { baseName, programName, UNKNOWN, type Word } from "./word.ts";

/** Records one command and all that it would run in turn. Gives what it prints, as far as that is known. */
export function runCommand(words: Word[], context: Context): string {
  const [program, ...args] = words;
  if (!program) return "";
  context.reading.spend(0, words.length);
  if (program.computed || baseName(program.value).includes(UNKNOWN)) {
    const shown = { value: program.written ?? program.value };
    addCommand(context, [shown, ...args], "computed-program");
    return UNKNOWN;
  }
  const command = addCommand(context, words);
  const { functions, aliases } = context.shell;
  const alias = aliases.get(program.value);
  if (alias !== undefined) {
    const shell = { ...context.shell, aliases: new Map(aliases), parameters: words };
    shell.aliases.delete(program.value);
    descend({ ...context, shell }, "alias", (inner) => readScript(`${alias} "$@"`, inner));
  }
  const body = functions.get(program.value);
  if (body) callFunction(body, words, context);

  const name = programName(program.value);
  addFilesOf(name, args, context);
  const outputs = unwrap(name, args, context).map((launch) => start(launch, command, context));
  return body ? UNKNOWN : outputs.length > 0 ? outputs.join("") : applyBuiltin(name, args, context);
}

function start(launch: Launch, command: Command, outer: Context): string {
  const { label, folder, remote = outer.remote, sameShell } = launch;
  const shell = sameShell ? outer.shell : newShell(resolvePath(outer, folder?.value ?? "."));
  // No pattern reaches further, and `find` may start thousands of commands.
  const from = command.words.slice(0, 64).indexOf(launch.from as Word);
  const wrapper = { command, index: from < 0 ? Infinity : from };
  const input = launch.readsInput ? undefined : outer.input;
  return descend({ ...outer, shell, remote, wrapper, input }, label, (context) => {
    if ("words" in launch) return runCommand(launch.words, context);
    if (!sameShell) shell.parameters = launch.parameters;
    return readScript(launch.script, { ...context, dialect: launch.dialect ?? "posix" });
  });
}
