import { run } from "../commands/hooks-run.ts";
import { finish } from "../outcome.ts";
import { afterResuming } from "../resume.ts";

/** `bylaw hooks run STAGE -- …`, as an installed hook says it. It has no options, so each commit is spared their parser. */
export function runGitHook(stage: string, args: string[]): Promise<void> {
  return finish({}, () => afterResuming("run", {}, () => run({}, stage, ...args)));
}
