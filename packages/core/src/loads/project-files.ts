import type { Project } from "../adapter.ts";
import { LIMITS } from "../limits.ts";
import { parentOf } from "../project/paths.ts";
import { type MarkdownFile, readMarkdown } from "./read-markdown.ts";
import { gitignoreMatcher } from "./scope.ts";

const opened = new WeakMap<Project, ProjectFiles>();

/** Agents read one another's files, so each is read and parsed once for all of them. */
export class ProjectFiles {
  readonly #project: Project;

  static of(project: Project): ProjectFiles {
    const files = opened.get(project) ?? new ProjectFiles(project);
    opened.set(project, files);
    return files;
  }

  private constructor(project: Project) {
    this.#project = project;
  }

  /** Any text file within the limit. */
  readonly markdown = remember((path): MarkdownFile | undefined => {
    const [bytes, real] = [this.#project.read(path)?.bytes, this.realPath(path)];
    return bytes && real && bytes.length <= LIMITS.textFileBytes ? readMarkdown(path, real, bytes) : undefined;
  });

  readonly filesBelow = remember((folder) => this.#project.listFiles(folder));

  /** The folders that hold a file or folder of this name, as prefixes. What git ignores is somebody else's code. */
  readonly foldersWith = remember((name) =>
    this.#project
      .findAll(name)
      .map((path) => path.slice(0, -name.length))
      .filter((prefix) => prefix === "" || !this.isIgnored(prefix)),
  );

  readonly #gitignoreIn = remember((prefix) => {
    const text = this.markdown(`${prefix}.gitignore`)?.text;
    return text ? gitignoreMatcher(text.split("\n")) : undefined;
  });

  isIgnored(path: string): boolean {
    return prefixesTo(parentOf(path.replace(/\/$/, ""))).some((prefix) =>
      this.#gitignoreIn(prefix)?.(path.slice(prefix.length)),
    );
  }

  /** Is anything there, even a link that leads nowhere? */
  exists(path: string): boolean {
    return this.#project.exists(path);
  }

  /** Is it a link, or below one, that does not lead to something in the project? */
  isLoose(path: string): boolean {
    const real = this.realPath(path);
    return real === undefined || (real !== "" && !this.exists(real) && this.exists(path));
  }

  realPath(path: string): string | undefined {
    return this.#project.realPath(path);
  }
}

/** `a/b` gives the root, `a/` and `a/b/`. */
export function prefixesTo(folder: string): string[] {
  return folder === "" ? [""] : [...prefixesTo(parentOf(folder)), `${folder}/`];
}

function remember<T>(find: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as T;
  };
}
