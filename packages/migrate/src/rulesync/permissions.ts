import type { Origin } from "@bylaw/core/import";
import type { Migration } from "../migration.ts";
import type { Target } from "../targets.ts";
import { FOLDER, findJson } from "./files.ts";

const ACCESS = new Map([
  ["read", "unreadable"],
  ["edit", "readonly"],
  ["write", "readonly"],
] as const);

const STAYS = "so it stays in the agents' own files if they have it";

/** Only denials and prompts: an allowance in the policy would reach every agent. */
export function readPermissions(migration: Migration, audience: Target[]): void {
  const path = findJson(migration, "permissions");
  if (!migration.data(path)) return;
  if (audience.length === 0) {
    migration.leave(path, "rulesync is not set to generate it");
    return;
  }

  for (const { name, from } of migration.entries(path)) {
    if (name !== "permission" && name !== "$schema") migration.leave(from, `it is for one agent, ${STAYS}`);
  }
  for (const { name: category, from: list } of migration.entries(path, "permission")) {
    for (const { name: glob, from, value } of migration.entries(path, ...list.key)) {
      const pattern = category === "bash" ? prefixOf(glob) : undefined;
      const access = value === "deny" ? ACCESS.get(category as "read") : undefined;
      if (value === "allow") migration.leave(from, `import grants nothing, ${STAYS}`);
      else if (access) addDenial(migration, from, access, glob);
      else if (!pattern) migration.leave(from, `the policy cannot say this, ${STAYS}`);
      else migration.add({ kind: "commandRule", from, pattern, decision: value === "deny" ? "forbidden" : "prompt" });
    }
  }
}

/** The words of `git push *`, `git push:*` or `git push`. A star anywhere else has no counterpart. */
function prefixOf(glob: string): string[] | undefined {
  const words = glob.trim().replace(/[ :]\*$/, "");
  return words === "" || /[*?[\]"'\\|&;<>$()]/.test(words) ? undefined : words.split(/\s+/);
}

export function readIgnoreLists(migration: Migration, audience: Target[]): void {
  for (const path of [`${FOLDER}/.aiignore`, ".rulesyncignore"]) {
    const lines = migration.text(path)?.split("\n") ?? [];
    const patterns = lines.filter((line) => /^[^#\s]/.test(line));
    if (lines.length === 0) continue;
    if (audience.length === 0) migration.leave(path, "rulesync is not set to generate it");
    else if (patterns.length === 0) migration.leave(path, "it lists nothing");
    else for (const line of patterns) addDenial(migration, { path, text: line }, "unreadable", line.trim());
  }
}

/** The agents read these as lines of a .gitignore, in which a bare name matches at any depth. */
function addDenial(migration: Migration, from: Origin, access: "unreadable" | "readonly", pattern: string): void {
  const name = pattern.replace(/\/$/, "");
  const glob = name.includes("/") ? name.replace(/^\.?\//, "") : `**/${name}`;
  if (/^(!|\/\/|\.\.\/)/.test(pattern)) migration.leave(from, `the policy cannot say this, ${STAYS}`);
  else migration.add({ kind: "fileDenial", from, access, glob });
}
