import picomatch from "picomatch";
import { askGit } from "../git/repository.ts";
import type { Check, Finding, Run } from "../run/check.ts";

const hint = 'Work on a branch of your own, and open a pull request: "git switch -c NAME" keeps what you have.';

/** A repository's first commit and first push pass, since a pull request needs a branch to go into. */
export const requirePrReview: Check = {
  stages: ["pre-commit", "pre-push"],
  inspect: (run) => (run.options.allFiles ? [] : run.stage === "pre-push" ? directPushes(run) : directCommit(run)),
};

function directCommit(run: Run): Finding[] {
  // On a branch with no commit yet, this fails.
  const ref = askGit(run.repository, ["rev-parse", "--symbolic-full-name", "HEAD", "--"])?.split("\n")[0];
  return refuseReviewed([ref ?? ""], run);
}

const directPushes = (run: Run) =>
  refuseReviewed(
    run.pushes.filter(({ from, to }) => from && from !== to).map(({ ref }) => ref),
    run,
  );

function refuseReviewed(refs: string[], { repository, settings }: Run): Finding[] {
  const { branches = [] } = settings.gitHooks.checks.protectedBranches || {};
  const usual = askGit(repository, ["symbolic-ref", "--quiet", "refs/remotes/origin/HEAD"]);
  const isReviewed = (name: string) =>
    ["main", "master"].includes(name) || usual === `refs/remotes/origin/${name}` || picomatch.isMatch(name, branches);
  return refs
    .flatMap((ref) => /^refs\/heads\/(.+)/.exec(ref)?.[1] ?? [])
    .filter(isReviewed)
    .map((name) => ({ message: `${name} changes only by pull request`, hint }));
}
