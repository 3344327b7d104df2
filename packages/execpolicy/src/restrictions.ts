import { alternatives, type Decision, type IndexNode, type Policy, type PrefixRule, strictest } from "./policy.ts";
import { CASELESS_ROOT, EXACT_ROOT, follow, keyOf, strictestAt } from "./rule-index.ts";
import { globalOptionsOf, stopsProgram } from "./shell/global-options.ts";
import { readOption } from "./shell/options.ts";
import type { Doubt } from "./shell/reading.ts";
import { couldBe, isKnown, programName, programSpellings, type Word } from "./shell/word.ts";

export interface Restriction {
  decision: Decision;
  rule: PrefixRule;
  doubt?: Doubt;
}

/** `depth` words of a pattern are matched, and `at` is the next word of the command. */
interface State {
  node: IndexNode;
  ignoreCase: boolean;
  depth: number;
  at: number;
  doubt?: Doubt;
}

/** The strictest rule that restricts this program with any arguments. */
export function restrictionOn(policy: Policy, program: string): PrefixRule | undefined {
  return strictest(startStates(policy, program).map(({ node }) => policy.rules[node.restricted ?? -1]));
}

/** The strictest `prompt` or `forbidden` that applies, however the program is spelt and whatever options intervene. */
export function findRestriction(
  policy: Policy,
  words: readonly Word[],
  isMentioned: (word: string) => boolean,
): Restriction | undefined {
  const program = words[0]?.value ?? "";
  const pending = startStates(policy, program);
  const seen = new Map<IndexNode, Set<number>>();
  const certain: Restriction[] = [];
  let possible: Restriction | undefined;

  for (let state = pending.pop(); state; state = pending.pop()) {
    const { node, at, doubt, depth, ignoreCase } = state;
    if (node.restricted === undefined || (doubt && possible)) continue;
    const visits = seen.get(node) ?? new Set();
    if (visits.has(doubt ? -at : at)) continue;
    seen.set(node, visits.add(doubt ? -at : at));

    const rule = strictestAt(policy, node);
    if (rule && rule.decision !== "allow") {
      if (doubt) possible = { decision: "prompt", rule, doubt };
      else certain.push({ decision: rule.decision, rule });
    }
    const word = words[at];
    if (!word || !node.next) continue;
    const advance = (key: string, change: Partial<State>) => {
      for (const child of follow(policy, node, key))
        pending.push({ ...state, node: child, depth: depth + 1, ...change });
    };

    for (const skip of optionSkips(programName(program), words, state)) pending.push({ ...state, ...skip });
    if (isKnown(word)) advance(keyOf(word.value, ignoreCase), { at: at + 1 });
    else if (!possible) {
      const nearest = policy.rules[node.restricted] as PrefixRule;
      const fits = (key: string) => couldBe(word, key, isMentioned);
      // One rule that the word completes settles it, and spares a look at all the others.
      const completes = nearest.pattern.length === depth + 1 && alternatives(nearest.pattern[depth]).some(fits);
      if (word.spread === "anything" || completes)
        possible = { decision: "prompt", rule: nearest, doubt: "computed-argument" };
      else {
        for (const key of Object.keys(node.next).filter(fits)) {
          for (const next of word.spread ? [at, at + 1] : [at + 1])
            advance(key, { at: next, doubt: "computed-argument" });
        }
      }
    }
  }
  // Among equals the longest pattern has the most fitting justification.
  return strictest([...certain.sort((a, b) => b.rule.pattern.length - a.rule.pattern.length), possible]);
}

function startStates(policy: Policy, program: string): State[] {
  return programSpellings(program).flatMap((spelling) =>
    [EXACT_ROOT, CASELESS_ROOT].flatMap((root) => {
      const ignoreCase = root === CASELESS_ROOT;
      const nodes = follow(policy, policy.index[root], keyOf(spelling, ignoreCase));
      return nodes.map((node) => ({ node, ignoreCase, depth: 1, at: 1 }));
    }),
  );
}

/** Where matching may go on if the next word is an option that the pattern does not name. */
function optionSkips(program: string, words: readonly Word[], { at, depth }: State): Partial<State>[] {
  const text = words[at]?.value ?? "";
  if (program === "cargo" && at === 1 && text.startsWith("+")) return [{ at: at + 1 }];
  if (!/^-./.test(text) || stopsProgram(text)) return [];
  const valued = globalOptionsOf(program);
  const next = readOption(words, at, valued ?? "").next;
  const mayTakeValue =
    valued === undefined && depth === 1 && !/=|^--$/.test(text) && !words[next]?.value.startsWith("-");
  return mayTakeValue ? [{ at: next + 1, doubt: "unknown-option" }, { at: next }] : [{ at: next }];
}
