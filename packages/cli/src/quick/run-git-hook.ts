import { tolerateClosedPipes } from "../closed-pipes.ts";
import { run } from "../commands/hooks-run.ts";
import { attempt, print } from "../outcome.ts";
import { afterResuming } from "../resume.ts";

/** `bylaw hooks run STAGE -- …`, as an installed hook says it. It has no options, so each commit is spared their parser. */
export async function runGitHook(stage: string, args: string[]): Promise<void> {
  const outcome = await attempt(() => afterResuming("run", {}, () => run({}, stage, ...args)));
  if (outcome.text || outcome.notices?.length) tolerateClosedPipes();
  print(outcome, {});
  process.exitCode = outcome.exitCode ?? 0;
}
