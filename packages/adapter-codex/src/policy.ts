import {
  type Entry,
  type Generated,
  type GeneratedFile,
  markFor,
  type NormalizedConfig,
  type Notice,
  pathFor,
} from "@bylaw/core";
import { handler } from "./hooks.ts";
import type { Context } from "./paths.ts";

/** Only exit code 2 with a reason refuses a call. Any other failure would let it through. */
const OR_REFUSE = " || { echo 'The policy guard did not run. It needs Node, and: bylaw generate' >&2; exit 2; }";

export function policy(config: NormalizedConfig, { paths, guard }: Context): Generated {
  const hook = guard && { ...handler(guard), command: handler(guard + OR_REFUSE).command };
  const hooks = hook
    ? [{ key: ["hooks", "PreToolUse"], item: { matcher: "Bash|apply_patch|view_image", hooks: [hook] } }]
    : [];
  const { entries, notices } = fileDenials(config);
  return {
    files: [
      ...rulesFiles(config, paths.policy),
      { kind: "entries", type: "policy", format: "json", path: paths.hooks, entries: hooks },
      { kind: "entries", type: "policy", format: "toml", path: paths.settings, entries },
    ],
    notices,
  };
}

/** One for each name in `policy/`, and one for the flags. Codex skips subfolders. */
function rulesFiles({ policy }: NormalizedConfig, pattern: string): GeneratedFile[] {
  const linesByPath = new Map<string, string[]>();
  const marked = new Set<string>();
  for (const { text, source } of [...policy.hostExecutables, ...policy.commands, ...policy.networkRules]) {
    if (!text) continue;
    const file = source.path.endsWith(".yaml") ? "flags" : source.path.replace(/^(.*\/)?policy\/|\.\w+$/g, "");
    const name = file.replace(/[^\p{L}\p{N}_.-]/gu, "-");
    const path = pathFor(pattern, name.toLowerCase());
    const lines = linesByPath.get(path) ?? [];
    if (!marked.has(source.path)) lines.push(`# ${markFor(source.path)}`);
    marked.add(source.path);
    lines.push(text);
    linesByPath.set(path, lines);
  }
  return [...linesByPath].map(([path, lines]) => ({
    kind: "file",
    type: "policy",
    path,
    content: `${lines.join("\n")}\n`,
  }));
}

/** They need a permission profile, which would override each user's sandbox, even a read-only one. So it is opt-in. */
function fileDenials({ policy, native }: NormalizedConfig): { entries: Entry[]; notices: Notice[] } {
  const profile = native.default_permissions;
  const [first] = policy.files;
  if (!first) return { entries: [], notices: [] };
  if (typeof profile !== "string" || profile.startsWith(":")) {
    const message = "Codex denies files only in a permission profile, so without one the guard alone protects them";
    return { entries: [], notices: [{ code: "no-native-denial", level: "info", ...first.source, message }] };
  }
  const unreadable = new Set(policy.files.filter(({ access }) => access === "unreadable").map(({ glob }) => glob));
  const entries = policy.files.flatMap(({ glob }) => {
    const path = glob.replace(/\/\*\*$/, "");
    // Only a denial may be a glob.
    if (!unreadable.has(glob) && /[*?[]/.test(path)) return [];
    const table = ["permissions", profile, "filesystem", ...(glob.startsWith("~/") ? [] : [":workspace_roots"])];
    return [{ key: [...table, path], value: unreadable.has(glob) ? "deny" : "read" }];
  });
  return { entries, notices: [] };
}
