import { existsSync } from "node:fs";
import { join } from "node:path";
import { outputsOf } from "../drift/outputs.ts";
import { git } from "../git/repository.ts";
import type { Check, OptionsOf } from "../run/check.ts";

const LOCKFILE = /(\.lock|[-.]lock\.(json|yaml)|(^|\/)go\.sum)$/;

export const changeSize = ({ maxLines }: OptionsOf<"changeSize">): Check => ({
  stages: ["pre-commit"],
  inspect({ repository, settings, files, options }) {
    if (options.allFiles || existsSync(join(repository.gitFolder, "MERGE_HEAD"))) return [];
    const generated = new Set([...outputsOf(settings.root), ".bylaw/lock.json"]);
    const written = files.filter(({ path, pathInProject }) => !LOCKFILE.test(path) && !generated.has(pathInProject));
    const counted = new Set(written.map(({ path }) => path));
    const listing = git(repository, ["diff", "--cached", "--numstat", "-z", "--find-renames"]);
    // A renamed file has its old path first. A binary one has "-" for its counts.
    const sizes = [...listing.matchAll(/([\d-]+)\t([\d-]+)\t(?:\0[^\0]+\0)?([^\0]+)\0/g)]
      .map(([, added, removed, path = ""]) => ({ path, lines: Number(added) + Number(removed) || 0 }))
      .filter(({ path }) => counted.has(path))
      .sort((a, b) => b.lines - a.lines);
    const total = sizes.reduce((sum, { lines }) => sum + lines, 0);
    if (total <= maxLines) return [];
    const message = `the commit changes ${total} lines, ${sizes[0]?.lines} of them here, and the limit is ${maxLines}`;
    return [
      {
        path: sizes[0]?.path,
        message,
        hint: 'Commit it in parts: "git restore --staged PATH" leaves a file for later.',
      },
    ];
  },
});
