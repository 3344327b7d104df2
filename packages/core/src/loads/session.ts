import type { Notice, Position } from "../notice.ts";
import type { Fault, Situation } from "./loaded.ts";
import type { ProjectFiles } from "./project-files.ts";
import type { MarkdownFile } from "./read-markdown.ts";

/** What the parts of one scan share. */
export class Session {
  readonly files: ProjectFiles;
  readonly situation: Situation;
  readonly agent: string;
  readonly notices: Notice[] = [];
  readonly #opened = new Map<string, MarkdownFile>();

  constructor(files: ProjectFiles, situation: Situation, agent: string) {
    this.files = files;
    this.situation = situation;
    this.agent = agent;
  }

  /** Reads a file that the client opens. */
  open(path: string): MarkdownFile | undefined {
    const file = this.files.markdown(path);
    if (file) this.#opened.set(file.realPath, file);
    else this.cannotRead(path);
    return file;
  }

  cannotRead(path: string): void {
    const message = "this is not a readable file within the limit of 8 MiB, so it is not audited";
    this.notices.push({
      code: "unreadable-file",
      level: "warning",
      path,
      line: 1,
      message,
      hint: "Mend or remove it.",
    });
  }

  /** Has the client opened this file, or one that names it? */
  knowsOf(path: string): boolean {
    const name = path.slice(path.lastIndexOf("/") + 1);
    if (this.#opened.has(this.files.realPath(path) ?? path)) return true;
    return !/^skill\.md$/i.test(name) && [...this.#opened.values()].some(({ text }) => text.includes(name));
  }

  warn(code: string, position: Position, [message, hint]: Fault, level: Notice["level"] = "warning"): void {
    this.notices.push({ code, level, line: 1, ...position, message: `${this.agent} ${message}`, hint });
  }
}
