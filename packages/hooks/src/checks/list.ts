import type { GitHooks, ProjectSettings } from "@bylaw/core";
import { findSecrets } from "@bylaw/core/git-checks";
import { drift } from "../drift/drift.ts";
import type { Check, OptionsOf } from "../run/check.ts";
import { changeSize } from "./change-size.ts";
import { commitMessage } from "./commit-message.ts";
import { conflictMarkers } from "./conflict-markers.ts";
import { docNaming } from "./doc-naming.ts";
import { fileSize } from "./file-size.ts";
import { noForcePush } from "./force-push.ts";
import { importDepth } from "./import-depth.ts";
import { junk } from "./junk.ts";
import { protectedBranches } from "./protected-branches.ts";
import { requirePrReview } from "./require-pr-review.ts";
import { requireTests } from "./require-tests.ts";
import { somethingToRun } from "./something-to-run.ts";
import { versionBump } from "./version-bump.ts";

type Name = keyof GitHooks["checks"];

const BUILT_IN: { [Each in Name]: (options: OptionsOf<Each>) => Check } = {
  drift,
  secrets: () => ({ stages: ["pre-commit"], reads: () => true, inspectContent: findSecrets }),
  conflictMarkers,
  junk,
  fileSize,
  importDepth,
  docNaming,
  versionBump,
  commitMessage,
  protectedBranches,
  changeSize,
};

export interface NamedCheck extends Check {
  name: string;
  exclude: string[];
}

/** The built-in checks that the settings turn on, and then those of flags, each under its flag's name. */
export function checksFor({ gitHooks, flags }: ProjectSettings): NamedCheck[] {
  const builtIn = Object.entries(gitHooks.checks).flatMap(([name, options]) =>
    options ? { name, exclude: [], ...options, ...BUILT_IN[name as Name](options as never) } : [],
  );
  const ofFlags = Object.entries({
    allowForcePush: !flags.allowForcePush.value && noForcePush,
    requireTests: flags.requireTests.value && requireTests,
    requirePrReview: flags.requirePrReview.value && requirePrReview,
    testBeforeCommit: flags.testBeforeCommit.value && somethingToRun("testBeforeCommit"),
    typeChecking: flags.typeChecking.value !== "off" && somethingToRun("typeChecking"),
  }).flatMap(([name, check]) => (check ? { name, exclude: [], ...check } : []));
  return [...builtIn, ...ofFlags];
}

/** Every built-in check, on or off, and those of the flags that are on. */
export function checkNamesIn(settings: ProjectSettings): string[] {
  return [...new Set([...Object.keys(settings.gitHooks.checks), ...checksFor(settings).map(({ name }) => name)])];
}
