import { allowTuning } from "./quick/spare-memory.ts";

export { library } from "./library.ts";

export async function main(args: string[], version: string): Promise<void> {
  // A reader that stops early, as in `bylaw status | head`, is no failure.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
  allowTuning();
  await (await import("./program/run.ts")).run(args, version);
}
