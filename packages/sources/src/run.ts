import { type ChildProcess, spawn } from "node:child_process";
import { FetchFailure } from "./refuse.ts";

/** How long a fetch may take, and who is watching it. */
export interface Patience {
  /** Seconds without a sign of life. In all, a step may take twenty times as long. */
  timeout: number;
  /** May git and ssh ask for credentials on the terminal? */
  interactive: boolean;
  onProgress(detail: string): void;
}

interface Invocation {
  cwd: string;
  env?: NodeJS.ProcessEnv;
  input?: string | Uint8Array;
  shell?: boolean;
}

/** Calls `expire` once nothing has happened for too long, or all of it has taken too long. */
export function watchdog({ timeout }: Patience, expire: (failure: FetchFailure) => void) {
  const after = (seconds: number, reason: string) =>
    setTimeout(
      () => expire(new FetchFailure(`${reason} ${seconds} s`, "timeout")),
      Math.min(seconds * 1000, 2 ** 31 - 1),
    );
  const [idle, total] = [after(timeout, "timed out, with no answer for"), after(20 * timeout, "timed out after")];
  return { feed: () => void idle.refresh(), stop: () => [idle, total].forEach(clearTimeout) };
}

/** Runs git, npm or gh, and returns its stdout. */
export function run(program: string, args: string[], invocation: Invocation, patience: Patience): Promise<Buffer> {
  const { cwd, env = process.env, input, shell } = invocation;
  // In a group of its own, it cannot prompt, and its helpers can be stopped with it.
  const detached = !patience.interactive && process.platform !== "win32";
  const child = spawn(program, args, { cwd, env, shell, detached, windowsHide: true });
  const stop = () => kill(child, detached);
  const relay = (signal: NodeJS.Signals) => {
    stop();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.once("SIGINT", relay).once("SIGTERM", relay);

  const output: Buffer[] = [];
  let errors = "";
  let dog: ReturnType<typeof watchdog>;
  return new Promise<Buffer>((resolve, reject) => {
    dog = watchdog(patience, (failure) => {
      stop();
      reject(failure);
    });
    child.stdout.on("data", (chunk: Buffer) => {
      dog.feed();
      output.push(chunk);
    });
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      dog.feed();
      errors = (errors + chunk).slice(-8192);
      const progress = chunk.match(/\w[\w ]+: +\d+%[^\r\n]*/g)?.at(-1);
      if (progress) patience.onProgress(progress.trim());
    });
    child.stdin.on("error", () => {}).end(input);
    child.on("error", (error: NodeJS.ErrnoException) => {
      reject(
        error.code === "ENOENT"
          ? new FetchFailure(`${program} is not installed`, "no-program")
          : new FetchFailure(error.message),
      );
    });
    child.on("close", (code) => {
      if (code === 0) resolve(Buffer.concat(output));
      else reject(new FetchFailure(causeIn(errors) ?? `${program} exited with ${code}`));
    });
  }).finally(() => {
    dog.stop();
    process.off("SIGINT", relay).off("SIGTERM", relay);
  });
}

function kill(child: ChildProcess, isGroup: boolean): void {
  try {
    if (isGroup && child.pid) process.kill(-child.pid);
    else child.kill();
  } catch {
    // It has ended already.
  }
  for (const stream of [child.stdout, child.stderr]) stream?.destroy();
}

/** The first complaint is the cause, and the rest is advice. */
function causeIn(errors: string): string | undefined {
  const lines = errors.split(/[\r\n]+/).map((line) => line.trim());
  const complaint =
    /^(?:fatal:|error:|ssh:|!|npm (?:error|ERR!)(?! (?:code|errno|syscall)\b)) +(.+)|(.*Permission denied.*)/i;
  const [, prefixed, whole] = lines.map((line) => complaint.exec(line)).find(Boolean) ?? [];
  return prefixed ?? whole ?? lines.findLast(Boolean);
}
