import { existsSync } from "node:fs";
import { join } from "node:path";
import { isInProject } from "../git/files.ts";
import { askGit } from "../git/repository.ts";
import type { Check } from "../run/check.ts";
import { NOT_WRITTEN_HERE, SOURCE } from "./file-size.ts";

const TEST =
  /(^|\/)(tests?|__tests__|specs?|e2e)\/|[._-](test|spec|cy)\.\w+$|(^|\/)(test_[^/]*|tests?\.\w+)$|\w(Tests?|Spec)\.\w+$/;
/** Hidden folders, which hold tools' and agents' files, and what only configures, declares or illustrates. */
const NEEDS_NO_TEST = /(^|\/)(\.|(docs|examples|scripts)\/)|\.config\.\w+$|\.d\.[cm]?ts$/;

const MOVED = ["diff", "--cached", "--name-only", "-z", "--find-renames=100%", "--diff-filter=R"];

export const requireTests: Check = {
  stages: ["pre-commit"],
  inspect({ repository, files, options }) {
    if (options.allFiles || existsSync(join(repository.gitFolder, "MERGE_HEAD"))) return [];
    const written = files.filter((file) => isInProject(file) && file.change !== "deleted");
    if (written.some(({ pathInProject }) => TEST.test(pathInProject))) return [];
    const moved = new Set(askGit(repository, MOVED)?.split("\0"));
    const code = written.filter(
      ({ path, pathInProject: name }) =>
        SOURCE.test(name) && !NOT_WRITTEN_HERE.test(name) && !NEEDS_NO_TEST.test(name) && !moved.has(path),
    );
    // Rust keeps a file's tests in the file.
    const rust = code.map(({ path }) => path).filter((path) => path.endsWith(".rs"));
    const search = ["grep", "--cached", "--quiet", "--fixed-strings", "#[cfg(test)]", "--", ...rust.slice(0, 200)];
    if (code.length === 0 || (rust.length > 0 && askGit(repository, search) !== undefined)) return [];
    const hint = "Add or change a test that covers it, and stage that too.";
    return [{ path: code[0]?.path, message: "the commit changes this code and no test", hint }];
  },
};
