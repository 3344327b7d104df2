import { dropsCommits } from "../git/pushes.ts";
import type { Check } from "../run/check.ts";

/** It judges what the push does, so no spelling, alias or config gets round it. Deleting a ref needs no force. */
export const noForcePush: Check = {
  stages: ["pre-push"],
  inspect: ({ repository, pushes }) =>
    pushes.flatMap(({ ref, from, to }) => {
      if (!from || !to || from === to) return [];
      const name = ref.replace(/^refs\/(heads|tags)\//, "");
      if (ref.startsWith("refs/tags/"))
        return {
          message: `force pushes are turned off, and this one would move the tag ${name}`,
          hint: "Make a new tag.",
        };
      if (!dropsCommits(repository, from, to)) return [];
      const hint = 'Pull first, and undo a commit with "git revert".';
      return { message: `force pushes are turned off, and this one would drop commits from ${name}`, hint };
    }),
};
