import { SCOPE_KEYS } from "../loads/instructions.ts";
import type { ProjectFiles } from "../loads/project-files.ts";
import { globMatcher } from "../loads/scope.ts";
import type { Notice } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import type { AgentLoad } from "./audit-project.ts";

/** In a project so large, the search ends and every scope has the benefit of the doubt. */
const MOST_COMPARISONS = 500_000;

/** Scopes that match no file today. The files may be yet to come, so this is never a warning. */
export function unmatchedScopes(disk: Disk, files: ProjectFiles, loads: AgentLoad[]): Notice[] {
  const scoped = loads.flatMap(({ id, adapter, instructions, notices }) => {
    const reported = new Set(notices.filter(({ code }) => code.endsWith("-scope")).map(({ path }) => path));
    return instructions.flatMap(({ path, globs, arrives }) => {
      const file = files.markdown(path);
      const key = file && SCOPE_KEYS.find(file.written);
      if (!key || !globs || arrives !== "later" || reported.has(path)) return [];
      return [{ globs, target: id, agent: adapter.name, position: file.locate(key) }];
    });
  });
  const unmatched = findUnmatched(disk, files, new Set(scoped.flatMap(({ globs }) => globs)));
  return scoped
    .filter(({ globs }) => globs.every((glob) => unmatched.has(glob)))
    .map(({ target, agent, position }) => ({
      code: "unmatched-scope",
      level: "info",
      ...position,
      target,
      message: `${agent} finds no file in this scope today`,
      hint: "If the files have moved, mend the pattern. Any depth is written **/*.ts, and a folder src/**.",
    }));
}

function findUnmatched(disk: Disk, files: ProjectFiles, globs: Set<string>): Set<string> {
  const baseOf = (glob: string) => /^[^*?[\\]*\//.exec(glob)?.[0] ?? "";
  const hasBase = (glob: string) => baseOf(glob) === "" || files.exists(baseOf(glob).slice(0, -1));
  const open = new Map(
    [...globs].filter(hasBase).map((glob) => [glob, { base: baseOf(glob), test: globMatcher([glob]) }]),
  );

  let comparisons = 0;
  const folders = [""];
  for (const folder of folders) {
    const near = [...open].filter(([, { base }]) => folder.startsWith(base) || base.startsWith(folder));
    for (const entry of near.length > 0 ? disk.list(folder.slice(0, -1)) : []) {
      const path = folder + entry.name;
      if (entry.isDirectory() && !/^(\.git|node_modules)$/.test(entry.name)) folders.push(`${path}/`);
      if (entry.isDirectory()) continue;
      comparisons += near.length;
      for (const [glob, { test }] of near) if (test(path)) open.delete(glob);
    }
    if (comparisons > MOST_COMPARISONS) open.clear();
  }
  return new Set([...globs].filter((glob) => open.has(glob) || !hasBase(glob)));
}
