import {
  type Entry,
  type FileDenial,
  type Generated,
  type GeneratedFile,
  type NormalizedConfig,
  nativePrefixes,
  type StartFolder,
  startFolders,
} from "@bylaw/core";
import { dialect } from "./dialect.ts";
import { handler } from "./hooks.ts";
import type { Context } from "./paths.ts";

const LISTS = { forbidden: "deny", prompt: "ask", allow: "allow" } as const;

export function policy(config: NormalizedConfig, context: Context): Generated {
  const { prefixes, notices } = nativePrefixes(config.policy.commands, "Claude Code");
  // `Bash(git push *)` covers a bare `git push` too, and unlike `git push*` leaves `git pushx` alone.
  const commands = Object.entries(LISTS).flatMap(([decision, list]) =>
    prefixes[decision as keyof typeof LISTS].map((words) =>
      permission(list, words.length > 0 ? `Bash(${words.join(" ")} *)` : "Bash"),
    ),
  );
  const files = startFolders(config).map((folder): GeneratedFile => {
    const denials = config.policy.files.flatMap((denial) => denyFile(denial, folder));
    const entries = [...commands, ...denials, ...guardHook(folder, context)];
    return { kind: "entries", type: "policy", format: "json", path: folder.prefix + context.paths.settings, entries };
  });
  return { files, notices };
}

const permission = (list: string, item: string): Entry => ({ key: ["permissions", list], item });

/** Without the first slash a path would match at any depth. A `Read` denial stops writes too. */
function denyFile({ access, glob }: FileDenial, { rebase }: StartFolder): Entry[] {
  const path = rebase(glob)?.replace(/^(?!~\/|\*\*\/)/, "/");
  if (path === undefined || /[()]/.test(path)) return [];
  return [permission("deny", `${access === "unreadable" ? "Read" : "Edit"}(${path})`)];
}

function guardHook(folder: StartFolder, context: Context): Entry[] {
  if (!context.guard) return [];
  // Without `onFailure`, a guard that is missing or times out lets the call through.
  const hook = { ...handler(context.guard, folder, context), onFailure: "block" };
  return [{ key: ["hooks", "PreToolUse"], item: { matcher: Object.keys(dialect.tools).join("|"), hooks: [hook] } }];
}
