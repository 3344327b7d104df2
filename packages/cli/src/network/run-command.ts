import { constants } from "node:os";
import { isatty } from "node:tty";
import type { Notice } from "@bylaw/core";
import spawn from "cross-spawn";

const SIGNALS: NodeJS.Signals[] = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP"];
const FROM_KEYBOARD = ["SIGINT", "SIGQUIT"];

/** Runs a command as a shell would: it gets the signals, and its exit code is the shell's for the same end. */
export function runCommand(
  [program = "", ...args]: string[],
  env: NodeJS.ProcessEnv,
  stdout: NodeJS.WriteStream,
): Promise<{ exitCode: number; notice?: Notice }> {
  // A terminal sends Ctrl-C to the command as well, and many agents take a second one to mean "quit".
  const isAtTerminal = [0, 1, 2].some(isatty);
  const passOn = (signal: NodeJS.Signals) => (isAtTerminal && FROM_KEYBOARD.includes(signal)) || child.kill(signal);
  // Before the command starts, or an early signal would end the proxy and leave the command running.
  for (const signal of SIGNALS) process.on(signal, passOn);
  const child = spawn(program, args, { env, stdio: ["inherit", stdout, "inherit"] });

  return new Promise<{ exitCode: number; notice?: Notice }>((resolve) => {
    child.on("exit", (code, signal) => resolve({ exitCode: signal ? 128 + constants.signals[signal] : (code ?? 1) }));
    child.on("error", ({ code }: NodeJS.ErrnoException) => {
      const message = code === "ENOENT" ? `there is no command "${program}"` : `cannot run "${program}": ${code}`;
      const hint = "Give the program and each argument as words of their own, after --.";
      resolve({
        exitCode: code === "ENOENT" ? 127 : 126,
        notice: { code: "cannot-run", level: "error", message, hint },
      });
    });
  }).finally(() => {
    for (const signal of SIGNALS) process.off(signal, passOn);
  });
}
