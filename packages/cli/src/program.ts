import { allowTuning } from "./quick/spare-memory.ts";
import { STAGES } from "./stages.ts";

export { hasLoadedAdapter } from "./adapters.ts";
export { library } from "./library.ts";

export async function main(args: string[], version: string): Promise<void> {
  // A reader that stops early, as in `bylaw status | head`, is no failure.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
  allowTuning();
  const [group, verb, stage = "", dashes, ...fromGit] = args;
  if (group === "hooks" && verb === "run" && STAGES.includes(stage) && dashes === "--")
    return (await import("./quick/run-git-hook.ts")).runGitHook(stage, fromGit);
  await (await import("./program/run.ts")).run(args, version);
}
