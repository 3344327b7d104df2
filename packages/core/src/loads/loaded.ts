import type { Notice } from "../notice.ts";

/** A session of an agent. Paths are from the project root. */
export interface Situation {
  /** The folder in which it starts: empty for the root, or such as `packages/api`. */
  cwd: string;
  /** A file that it then reads. It need not exist. */
  file?: string;
  /** Some clients look upwards only as far as git's root, and outside a repository not at all. */
  inRepository: boolean;
}

/**
 * When something reaches the model: at the `start`, on reading the situation's `file`, `later` for another file or
 * folder, or on `request` by the model or its user.
 */
export type Arrival = "start" | "file" | "later" | "request";

/** What a client would load. Whatever it loads twice is listed twice. */
export interface Loaded {
  instructions: LoadedText[];
  skills: Listing[];
  subagents: Listing[];
  hooks: LoadedHook[];
  servers: LoadedServer[];
  /** What only this client's model can tell, such as a file that it drops. Core fills in `target`. */
  notices: Notice[];
  /** Instruction files that the client would read, but for another file. */
  hidden?: HiddenFile[];
}

export interface LoadedText {
  path: string;
  arrives: Arrival;
  /** What the model gets of the file. */
  text: string;
  /** From the project root: the files for which it arrives. Absent if it is for all. */
  globs?: string[];
  /** The file whose `@` import brought it in. */
  importedBy?: string;
}

/** A skill or a subagent. With `request`, the model is not told of it. */
export interface Listing {
  name: string;
  path: string;
  arrives: Arrival;
}

export interface LoadedHook {
  /** In the client's own name for it. */
  event: string;
  matcher?: string;
  /** Without the wrapping that Bylaw puts around it. */
  command: string;
  path: string;
  line?: number;
}

export interface LoadedServer {
  name: string;
  path: string;
  line?: number;
}

export interface HiddenFile {
  path: string;
  by: string;
  hint: string;
}

/** What is wrong, in words that follow the agent's name, and what to do about it. */
export type Fault = [message: string, hint: string];
