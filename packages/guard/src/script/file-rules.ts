import { resolve } from "node:path";
import type { FileAccess, LineDecision } from "@bylaw/execpolicy/decide";
import { expandGlob } from "./expand-glob.ts";
import { type Fields, textOf } from "./json.ts";
import { below, type FileDenial, ProtectedFiles, realPath } from "./protected-files.ts";
import { type Search, searchesIn, wouldShow } from "./searches.ts";
import { homedir } from "./system.ts";
import type { Verdict } from "./verdict.ts";

/** Applies `files.unreadable` and `files.readonly` to what a tool call plainly touches. */
export class FileRules {
  readonly #protected: Record<FileAccess["access"], ProtectedFiles>;
  readonly #isEmpty: boolean;
  readonly #root: string;
  readonly #cwd: string;

  constructor(denials: FileDenial[], root: string, cwd: string) {
    const unreadable = denials.filter(({ access }) => access === "unreadable");
    this.#protected = { read: new ProtectedFiles(unreadable, root), write: new ProtectedFiles(denials, root) };
    this.#isEmpty = denials.length === 0;
    this.#root = root;
    this.#cwd = cwd;
  }

  /** A look into a folder counts against a file in it, unless it is for `searches` and none would show that file. */
  judge({ path, access, glob, recursive }: FileAccess, searches: Search[] = []): Verdict {
    if (this.#isEmpty) return {};
    const files = this.#protected[access];
    const absolute = resolve(this.#cwd, path.replace(/^~(?=\/|$)/, homedir));
    for (const named of glob ? expandGlob(absolute) : [absolute]) {
      if (files.globFor(named)) return this.#refuse(named, access);
      const isShown = (file: string) => searches.length === 0 || searches.some((it) => wouldShow(it, file, named));
      const inside = recursive ? files.within(named).find(isShown) : undefined;
      if (inside)
        return this.#refuse(inside, access, " It lies in a folder that this would go through: name narrower ones.");
    }
    return {};
  }

  judgeLine({ parts, files }: LineDecision): Verdict {
    if (this.#isEmpty) return {};
    const searches = searchesIn(parts);
    for (const file of files) {
      const verdict = this.judge(file, file.access === "read" ? searches : []);
      if (verdict.decision) return verdict;
    }
    return {};
  }

  /** Every agent's search tool is ripgrep. */
  judgeSearchTool({ path, pattern, glob }: Fields): Verdict {
    const search = {
      patterns: [textOf(pattern) ?? ""],
      include: [textOf(glob) ?? []].flat(),
      exclude: [],
      skipsIgnored: true,
    };
    const verdicts = [path ?? "."]
      .flat()
      .map((folder) => this.judge({ path: String(folder), access: "read", recursive: true }, [search]));
    return verdicts.find(({ decision }) => decision) ?? {};
  }

  #refuse(path: string, access: FileAccess["access"], advice = ""): Verdict {
    const name = below(this.#root, path) ?? below(realPath(this.#root), path) ?? path;
    const glob = this.#protected[access].globFor(path);
    const limit = access === "read" ? "may not be read" : "may not be changed";
    return {
      decision: "block",
      reason: `In this project, ${name} ${limit} ("${glob}" under files in bylaw.yaml).${advice}`,
    };
  }
}
