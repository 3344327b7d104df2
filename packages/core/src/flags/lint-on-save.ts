import type { Hook } from "../config.ts";
import { GUARD_FOLDER } from "../project/layout.ts";
import type { Target } from "../target.ts";
import type { Flags } from "./flag-schema.ts";

export const LINT_SCRIPT = `${GUARD_FOLDER}/lint-after-edit.mjs`;

const COMMAND = `node ${LINT_SCRIPT}`;
const FROM_CATALOG = "node .bylaw/hooks/lint-after-edit.mjs";

/** The catalog's copy of the script would report each finding again. It can be edited, so it stands in for no lock. */
export function withLintHook(hooks: Hook[], { lintOnSave: { value, locked, source } }: Flags): Hook[] {
  if (!value || !source || (!locked && hooks.some(({ command }) => command === FROM_CATALOG))) return hooks;
  return [...hooks, { event: "postToolUse", matcher: "Edit|Write", command: COMMAND, timeout: 60, source, native: {} }];
}

export const lintsOnSave = ({ adapter, config }: Target): boolean =>
  Boolean(adapter.capabilities.hooks?.events.postToolUse) && config.hooks.some(({ command }) => command === COMMAND);
