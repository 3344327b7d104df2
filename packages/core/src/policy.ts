import type { Part } from "./adapter.ts";
import type { Dialect } from "./dialect.ts";
import type { NetworkPolicy } from "./network/network-policy.ts";
import type { Notice, Position } from "./notice.ts";

export type Decision = "allow" | "prompt" | "forbidden";

/** What `policy/*.rules` says. Each `text` is the same thing as one line of that language. */
export interface PolicyRules {
  commands: CommandRule[];
  hostExecutables: { name: string; paths: string[]; text: string; source: Position }[];
  networkRules: { host: string; protocol: string; decision: Decision; text: string; source: Position }[];
}

export interface CommandRule {
  /** The first words of a command. Each is a word, or a list of words of which any will do. Empty means all. */
  pattern: (string | string[])[];
  decision: Decision;
  justification?: string;
  ignoreCase?: true;
  /** For the guard alone: a regular expression that some argument must match. */
  withArgument?: string;
  /** For the guard alone: the rule also stops tools and patches that delete a file. */
  coversDeletingTools?: true;
  /** Empty where the language cannot say it. */
  text: string;
  source: Position;
}

export interface Policy extends PolicyRules {
  /** An unreadable file cannot be changed either. */
  files: FileDenial[];
  network?: NetworkPolicy;
  gitGate?: GitGate;
}

/** What the guard asks of an agent's commit or push, for the flags that git hooks enforce. */
export interface GitGate {
  /** By stage, the flags that hold only with that git hook. */
  needs: Record<"pre-commit" | "pre-push", string[]>;
  /** With this, the guard itself looks for secrets where git will not. */
  secrets?: { exclude: string[] };
  /** The settings turn git hooks off, so an installed one does nothing. */
  hooksAreOff: boolean;
}

export interface FileDenial {
  access: "unreadable" | "readonly";
  /** From the project root, or from `~/`. It covers all that lies below what it matches. */
  glob: string;
  source: Position;
}

/** The default export of `@bylaw/guard`. Core neither reads the policy language nor runs in an agent's hook. */
export interface Guard {
  readRules(file: { path: string; text: string }): { rules: PolicyRules; notices: Notice[] };
  /** A notice for each rule that can never take effect. */
  review(rules: PolicyRules): Notice[];
  /** The script, and the policy that it reads from `policy.json` beside it. Does no I/O. */
  generate(agents: { id: string; dialect: Dialect; policy: Policy }[]): {
    script: string;
    policy: { text: string; parts: Part[] };
  };
  /** The module that `lintOnSave` runs after each edit. */
  lintScript: string;
  /** The arguments with which the script runs a hook for an agent. They mean the same in every shell. */
  argumentsFor(agent: string, hook: { event: string; matcher?: string; command: string }): string;
}

export function restricts({ commands, files }: Policy): boolean {
  return files.length > 0 || commands.some(({ decision }) => decision !== "allow");
}
