import type { Generated, NormalizedConfig } from "@bylaw/core";
import { base } from "./hooks.ts";
import type { Context } from "./paths.ts";

const GUARDED = "bash|powershell|view|create|edit|apply_patch|grep|rg";

/** No project setting of Copilot allows or denies a command or a file, so the guard is all there is. */
export function policy(_: NormalizedConfig, { paths, guard }: Context): Generated {
  const entries = guard
    ? [{ key: ["hooks", "PreToolUse"], item: { type: "command", matcher: GUARDED, command: guard } }]
    : [];
  return { files: [{ kind: "entries", type: "policy", format: "json", path: paths.hooks, entries, base }] };
}
