import { alternatives, type Definitions, type IndexNode, type Policy, type PrefixRule, STRICTNESS } from "./policy.ts";

/** The index has two roots: one for exact words, and one, in lower case, for rules that ignore case. */
export const EXACT_ROOT = 0;
export const CASELESS_ROOT = 1;

/** A rule's alternatives are spelt out up to this many paths. Past it they share nodes, so the index stays linear. */
const MAX_PATHS = 64;

export function compilePolicy({ rules = [], networkRules = [], hostExecutables = [] }: Partial<Definitions>): Policy {
  const index: IndexNode[] = [{}, {}];
  const children = new Map<string, number>();
  const link = (parent: number, word: string, child: number) => {
    const node = index[parent] as IndexNode;
    node.next ??= Object.create(null) as Record<string, number[]>;
    node.next[word] ??= [];
    node.next[word].push(child);
    return child;
  };
  const childOf = (parent: number, word: string) => {
    const child = children.get(`${parent} ${word}`) ?? link(parent, word, index.push({}) - 1);
    children.set(`${parent} ${word}`, child);
    return child;
  };

  const strictestFirst = [...rules.entries()].sort(([, a], [, b]) => STRICTNESS[b.decision] - STRICTNESS[a.decision]);
  const unindexed: number[] = [];
  for (const [id, rule] of strictestFirst) {
    if (rule.withArgument || rule.pattern.length === 0) {
      if (rule.decision !== "allow") unindexed.push(id);
      continue;
    }
    let ends = [rule.ignoreCase ? CASELESS_ROOT : EXACT_ROOT];
    for (const element of rule.pattern) {
      const words = [...new Set(alternatives(element).map((word) => keyOf(word, rule.ignoreCase)))];
      if (ends.length * words.length <= MAX_PATHS)
        ends = ends.flatMap((end) => words.map((word) => childOf(end, word)));
      else {
        const shared = index.push({}) - 1;
        for (const end of ends) for (const word of words) link(end, word, shared);
        ends = [shared];
      }
      if (rule.decision !== "allow") for (const end of ends) (index[end] as IndexNode).restricted ??= id;
    }
    for (const end of ends) {
      const node = index[end] as IndexNode;
      node.rules ??= [];
      node.rules.push(id);
    }
  }
  return { version: 1, rules, networkRules, hostExecutables, index, unindexed };
}

export function keyOf(word: string, ignoreCase: boolean | undefined): string {
  return ignoreCase ? word.toLowerCase() : word;
}

export function follow(policy: Policy, { next }: IndexNode = {}, key: string): IndexNode[] {
  return next && Object.hasOwn(next, key) ? (next[key] ?? []).map((id) => policy.index[id] as IndexNode) : [];
}

/** The nodes of all patterns that are a prefix of these words. */
export function prefixNodes(policy: Policy, words: readonly string[]): IndexNode[] {
  const passed: IndexNode[] = [];
  for (const root of [EXACT_ROOT, CASELESS_ROOT]) {
    let nodes = policy.index.slice(root, root + 1);
    for (const word of words) {
      nodes = nodes.flatMap((node) => follow(policy, node, keyOf(word, root === CASELESS_ROOT)));
      if (nodes.length === 0) break;
      for (const node of nodes) passed.push(node);
    }
  }
  return passed;
}

export function strictestAt(policy: Policy, node: IndexNode): PrefixRule | undefined {
  return node.rules && policy.rules[node.rules[0] ?? 0];
}
