import type { GitHooks, ProjectSettings } from "@bylaw/core";
import { drift } from "../drift/drift.ts";
import type { Check, OptionsOf } from "../run/check.ts";
import { changeSize } from "./change-size.ts";
import { commitMessage } from "./commit-message.ts";
import { conflictMarkers } from "./conflict-markers.ts";
import { docNaming } from "./doc-naming.ts";
import { fileSize } from "./file-size.ts";
import { importDepth } from "./import-depth.ts";
import { junk } from "./junk.ts";
import { protectedBranches } from "./protected-branches.ts";
import { secrets } from "./secrets.ts";
import { versionBump } from "./version-bump.ts";

type Name = keyof GitHooks["checks"];

const BUILT_IN: { [Each in Name]: (options: OptionsOf<Each>) => Check } = {
  drift,
  secrets,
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

/** The built-in checks that the settings turn on. */
export function checksFor({ gitHooks }: ProjectSettings): NamedCheck[] {
  return Object.entries(gitHooks.checks).flatMap(([name, options]) =>
    options ? { name, exclude: [], ...options, ...BUILT_IN[name as Name](options as never) } : [],
  );
}
