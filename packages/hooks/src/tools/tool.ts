import type { Stage } from "../stages.ts";

/** An outside program, or one of the project's own commands. */
export interface Tool {
  name: string;
  stage: Stage;
  /** `auto` means that the project seems to use it. If it is missing after all, that stops nothing. */
  mode: "on" | "auto" | "off";
  /** By the path from the project's root. It runs only when a file matches. */
  matches(path: string): boolean;
  program: string;
  /** How to get the program. */
  install: string;
  /** The arguments of each call. `mayFix` is false in CI and in a dry run. */
  calls(mayFix: boolean, allFiles: boolean): string[][];
  /** `own` leaves out what Bylaw generates, which a formatter would put out of step with its source. */
  takes: "own files" | "files" | "nothing";
  /** It judges the whole project, so a deleted file matters too, and every unstaged edit is hidden from it. */
  isProjectWide?: boolean;
  /** It may start git in other repositories, so it must not inherit this commit's index. */
  isIsolated?: boolean;
  /** The same tool as an entry of the pre-commit framework. */
  pinned?: { repo: string; rev: string; ids: string[]; npmPackage?: string };
}
