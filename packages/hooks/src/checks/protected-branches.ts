import picomatch from "picomatch";
import { askGit } from "../git/repository.ts";
import type { Check, Finding, OptionsOf, Run } from "../run/check.ts";

export function protectedBranches({ branches }: OptionsOf<"protectedBranches">): Check {
  const matches = picomatch(branches);
  const protectedName = (ref = "") => [/^refs\/heads\/(.+)/.exec(ref)?.[1]].find((name) => name && matches(name));

  function directCommit({ repository, options }: Run): Finding[] {
    const name = !options.allFiles && protectedName(askGit(repository, ["symbolic-ref", "--quiet", "HEAD"]));
    const hint = 'Commit on a branch of your own: "git switch -c NAME" keeps what is staged.';
    return name ? [{ message: `${name} is protected from direct commits`, hint }] : [];
  }

  function forcedPushes({ repository, pushes }: Run): Finding[] {
    return pushes.flatMap(({ ref, from, to }) => {
      const name = protectedName(ref);
      if (!name || !from) return [];
      if (!to) return { message: `${name} is protected, and this push would delete it`, hint: "Leave it in place." };
      if (askGit(repository, ["merge-base", "--is-ancestor", from, to]) !== undefined) return [];
      const hint = 'Pull first, and undo a commit with "git revert" rather than a force push.';
      return { message: `${name} is protected, and this push would drop commits from it`, hint };
    });
  }

  return {
    stages: ["pre-commit", "pre-push"],
    inspect: (run) => (run.stage === "pre-push" ? forcedPushes(run) : directCommit(run)),
  };
}
