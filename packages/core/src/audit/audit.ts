import type { Arrival, Listing, LoadedHook, LoadedServer } from "../loads/loaded.ts";
import type { Notice } from "../notice.ts";
import type { BuiltInAdapters } from "../source/load-adapter.ts";

export interface AuditOptions {
  root: string;
  adapters: BuiltInAdapters;
  /** By default, every built-in agent and every target of the source. */
  targets?: string[];
  /** From the root: the folder in which the agents start, and a file that they then read. */
  cwd?: string;
  file?: string;
  /** Has the user consented to adapters that are part of the repository? */
  trusted?: boolean;
}

/** No text in it holds a secret that Bylaw can recognize. */
export interface Audit {
  agents: AgentAudit[];
  findings: Notice[];
}

export interface AgentAudit {
  id: string;
  name: string;
  /** Is it a target of the source or, with no source, does the project show signs of it? */
  isUsed: boolean;
  instructions: SentText[];
  skills: Listing[];
  subagents: Listing[];
  hooks: LoadedHook[];
  servers: LoadedServer[];
}

export interface SentText {
  path: string;
  arrives: Arrival;
  bytes: number;
  /** An estimate. */
  tokens: number;
  globs?: string[];
  importedBy?: string;
  /** Gives the text, unless it is from a kind of file that may well hold secrets. */
  show(): string | undefined;
}

/** What each agent loads in a project, and what is wrong with that. It needs no source, and writes nothing. */
export async function audit(options: AuditOptions): Promise<Audit> {
  return (await import("./audit-project.ts")).auditProject(options);
}
