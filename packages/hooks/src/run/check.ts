import type { GitHooks, LoadOptions, Notice, ProjectSettings } from "@bylaw/core";
import type { GitFile } from "../git/files.ts";
import type { Push } from "../git/pushes.ts";
import type { Repository } from "../git/repository.ts";
import type { Stage } from "../stages.ts";

export interface RunOptions
  extends Pick<LoadOptions, "root" | "adapters" | "installable" | "guard" | "hostRules" | "trusted" | "remotes"> {
  /** What `loadSettings` gives for this root, if the caller has it already. */
  settings?: ProjectSettings;
  /** The hook's arguments. That of `commit-msg` is the file of the message. */
  args?: string[];
  /** What git wrote to the stdin of `pre-push`. */
  input?: string;
  /** Check every file in the index, and fix none. */
  allFiles?: boolean;
  /** Fix nothing. */
  dryRun?: boolean;
  /** The names of checks, tools and commands to leave out. */
  skip?: string[];
  /** Names the build of Bylaw and its adapters. With it, a passed `drift` check is remembered until its input changes. */
  build?: string;
}

/** One run of a stage, as a check sees it. */
export interface Run {
  stage: Stage;
  options: RunOptions;
  settings: ProjectSettings;
  repository: Repository;
  /** What the commit or the push changes. */
  files: GitFile[];
  pushes: Push[];
}

/** A notice that is an error unless it says otherwise, and takes its code from the check. */
export type Finding = Omit<Notice, "code" | "level"> & Partial<Pick<Notice, "code" | "level">>;

export interface Content {
  /** With LF line ends, whatever the encoding. Each byte of a binary file is a character. */
  text: string;
  isBinary: boolean;
}

export interface Check {
  stages: Stage[];
  /** Judges the commit as a whole. */
  inspect?(run: Run): Finding[] | Promise<Finding[]>;
  /** Picks the files whose staged content it needs. */
  reads?(file: GitFile): boolean;
  /** Judges one of those. The file's path is added to each finding. */
  inspectContent?(content: Content, file: GitFile): Finding[];
}

export type OptionsOf<Name extends keyof GitHooks["checks"]> = Exclude<GitHooks["checks"][Name], false>;
