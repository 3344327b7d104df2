export type Decision = "allow" | "prompt" | "forbidden";

/** Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

/** Each element is a word, or a list of words of which any will do. */
export type Pattern = (string | string[])[];

export interface PrefixRule {
  pattern: Pattern;
  decision: Decision;
  justification?: string;
  /** Written as `canonical_matching = True`. */
  ignoreCase?: true;
  /**
   * A regular expression that some argument must match, wherever it stands. Like an empty pattern, which matches
   * every command, it is for restrictions that a program makes: `.rules` files and `checkCommand` have neither.
   */
  withArgument?: string;
  position: Position;
}

export interface NetworkRule {
  /** In lower case, without port or brackets. */
  host: string;
  protocol: "http" | "https" | "socks5_tcp" | "socks5_udp";
  decision: Decision;
  justification?: string;
  position: Position;
}

export interface HostExecutable {
  name: string;
  paths: string[];
  position: Position;
}

/** What `.rules` files say, in the order they say it. */
export interface Definitions {
  rules: PrefixRule[];
  networkRules: NetworkRule[];
  hostExecutables: HostExecutable[];
}

/** Plain JSON, ready to use as soon as it is parsed. */
export interface Policy extends Definitions {
  version: 1;
  /** A tree of words. Its shape belongs to this package and changes with `version`. */
  index: IndexNode[];
  /** The restrictions that are more than a prefix. */
  unindexed: number[];
}

export interface IndexNode {
  /** The nodes that each next word leads to. */
  next?: Record<string, number[]>;
  /** The rules whose pattern ends here, strictest first. */
  rules?: number[];
  /** The strictest rule that ends here or further on, unless they all allow. */
  restricted?: number;
}

export const STRICTNESS: Record<Decision, number> = { allow: 0, prompt: 1, forbidden: 2 };

/** The first of the strictest. */
export function strictest<T extends { decision?: Decision }>(items: Iterable<T | undefined>): T | undefined {
  let best: T | undefined;
  for (const item of items) {
    if (item?.decision && (!best?.decision || STRICTNESS[item.decision] > STRICTNESS[best.decision])) best = item;
  }
  return best;
}

export function alternatives(element: Pattern[number] = []): string[] {
  return typeof element === "string" ? [element] : element;
}
