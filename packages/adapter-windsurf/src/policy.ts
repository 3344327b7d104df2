import {
  type Entry,
  type Generated,
  ignoreBlock,
  type NormalizedConfig,
  nativePrefixes,
  startFolders,
} from "@bylaw/core";
import { hookEntry } from "./hooks.ts";
import type { Context } from "./paths.ts";

export const LISTS = { forbidden: "deny", prompt: "ask", allow: "allow" } as const;

const GUARDED = "exec|read|write|edit|apply_patch|grep";

/** Only exit code 2 refuses a call. Any other failure would let it through. */
const OR_REFUSE = " || { echo 'The policy guard did not run. It needs Node, and: bylaw generate' >&2; exit 2; }";

export function policy(config: NormalizedConfig, { paths, guard }: Context): Generated {
  const { prefixes, notices } = nativePrefixes(config.policy.commands, "Windsurf");
  const commands = Object.entries(LISTS).flatMap(([decision, list]) =>
    prefixes[decision as keyof typeof LISTS].map((words) =>
      permission(list, words.length > 0 ? `Exec(${words.join(" ")})` : "exec"),
    ),
  );
  const denials = config.policy.files
    .filter(({ glob }) => !/[()]/.test(glob))
    .flatMap(({ access, glob }) => (access === "unreadable" ? [`Read(${glob})`, `Write(${glob})`] : `Write(${glob})`))
    .map((item) => permission("deny", item));
  const hook = guard && hookEntry({ event: "PreToolUse", matcher: GUARDED, command: guard + OR_REFUSE, native: {} });
  const json = { kind: "entries", type: "policy", format: "json" } as const;
  return {
    files: [
      { ...json, path: paths.settings, entries: [...commands, ...denials] },
      { ...json, path: paths.hooks, entries: hook ? [hook] : [] },
      ...startFolders({ ...config, workspaces: [] }).flatMap((root) => ignoreBlock(config, root, paths.ignore)),
    ],
    notices,
  };
}

const permission = (list: string, item: string): Entry => ({ key: ["permissions", list], item });
