import { readBash, readUncalledFunctions } from "./bash.ts";
import { addCommand, type Command, type Context, type Dialect, type FileAccess, newShell, Reading } from "./reading.ts";
import { readWindows } from "./windows.ts";

/** Every command that a line could run, and the files that it plainly reads and writes. */
export function readLine(line: string, dialect: Dialect): { commands: Command[]; files: FileAccess[] } {
  const reading = new Reading(line);
  const context: Context = { reading, shell: newShell("."), dialect, via: [], depth: 0, plain: true };
  try {
    readScript(line, context);
    readUncalledFunctions(reading);
  } catch (error) {
    // The budget ran out, or the stack did.
    if (!(error instanceof RangeError)) throw error;
    addCommand(context, [], "too-large");
  }
  return { commands: reading.commands, files: [...reading.files.values()] };
}

/** Gives what the script prints, as far as that is known. */
export function readScript(script: string, context: Context): string {
  context.reading.spend(script.length);
  // Agents on Windows send CRLF, and Git's bash there drops the CR.
  const text = script.replaceAll("\r\n", "\n");
  return context.dialect === "posix" ? readBash(text, context) : readWindows(text, context);
}
