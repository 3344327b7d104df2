import {
  type Entry,
  type Generated,
  type GeneratedFile,
  ignoreBlock,
  type NormalizedConfig,
  nativePrefixes,
  type StartFolder,
  startFolders,
} from "@bylaw/core";
import { base, fromProjectRoot } from "./hooks.ts";
import type { Context } from "./paths.ts";

/** The CLI does not start unless both lists are there. */
export const EMPTY_LISTS = { permissions: { allow: [], deny: [] } };

/** `cli.json` is for the CLI. The editor has no deny list, and its allow list would replace and lock the user's own. */
export function policy(config: NormalizedConfig, { paths, guard }: Context): Generated {
  const { prefixes, notices } = nativePrefixes(config.policy.commands, "Cursor");
  const commands = [
    ...prefixes.forbidden.flatMap(shellPatterns).map((item) => permission("deny", item)),
    ...prefixes.allow.flatMap(shellPatterns).map((item) => permission("allow", item)),
  ];
  const files = startFolders(config).flatMap((folder): GeneratedFile[] => {
    const denials = config.policy.files.flatMap(({ access, glob }) => {
      const path = glob.startsWith("~/") ? undefined : folder.rebase(glob);
      return path ? [{ access, path }] : [];
    });
    const unreadable = denials.filter(({ access }) => access === "unreadable").map(({ path }) => path);
    const patterns = [...unreadable.map((path) => `Read(${path})`), ...denials.map(({ path }) => `Write(${path})`)];
    const entries = [...commands, ...patterns.map((item) => permission("deny", item))];
    const json = { kind: "entries", type: "policy", format: "json" } as const;
    return [
      { ...json, path: folder.prefix + paths.policy, entries, base: EMPTY_LISTS },
      { ...json, path: folder.prefix + paths.hooks, entries: guard ? guardHooks(guard, folder) : [], base },
      ...ignoreBlock(config, folder, paths.ignore),
    ];
  });
  return { files, notices };
}

export const permission = (list: string, item: string): Entry => ({ key: ["permissions", list], item });

/** `Shell(git:push*)` would cover `git pushx` too. */
function shellPatterns([program = "*", ...words]: string[]): string[] {
  if (program.includes(":")) return [];
  return words.length === 0
    ? [`Shell(${program})`]
    : ["", " *"].map((more) => `Shell(${program}:${words.join(" ")}${more})`);
}

function guardHooks(guard: string, folder: StartFolder): Entry[] {
  const command = fromProjectRoot(guard, folder);
  return [
    { key: ["hooks", "beforeShellExecution"], item: { command } },
    { key: ["hooks", "beforeReadFile"], item: { command } },
    { key: ["hooks", "preToolUse"], item: { command, matcher: "Write|Delete|Grep" } },
  ];
}
