import { tolerateClosedPipes } from "./closed-pipes.ts";
import { allowTuning } from "./quick/spare-memory.ts";

export { hasLoadedAdapter } from "./adapters.ts";
export { library } from "./library.ts";

export async function main(args: string[], version: string): Promise<void> {
  allowTuning();
  const stage = /^hooks run (pre-commit|commit-msg|pre-push) --$/.exec(args.slice(0, 4).join(" "))?.[1];
  if (stage) return (await import("./quick/run-git-hook.ts")).runGitHook(stage, args.slice(4));
  tolerateClosedPipes();
  await (await import("./program/run.ts")).run(args, version);
}
