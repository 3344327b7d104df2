import { type Examples, testExamples } from "./examples.ts";
import type { Definitions, Policy, Position } from "./policy.ts";
import { ruleFunctions } from "./rule-functions.ts";
import { compilePolicy } from "./rule-index.ts";
import { resetBudget } from "./starlark/budget.ts";
import { Fault } from "./starlark/fault.ts";
import { Interpreter } from "./starlark/interpret.ts";

export interface RulesFile {
  /** Only a label for positions: nothing is read from disk. */
  file: string;
  text: string;
}

/** What is wrong, where, and what to do. */
export interface PolicyProblem extends Position {
  message: string;
  hint: string;
}

/** With any error there is no policy, since half of one would let through what the rest forbids. */
export type LoadResult = { policy: Policy; errors: [] } | { policy?: undefined; errors: PolicyProblem[] };

/** Runs the files in order, each with its own variables, and merges their rules. A file reports its first error. */
export function loadPolicy(files: readonly RulesFile[]): LoadResult {
  const definitions: Definitions = { rules: [], networkRules: [], hostExecutables: [] };
  const errors: PolicyProblem[] = [];
  for (const source of files) {
    resetBudget();
    const locate = locator(source);
    const interpreter = new Interpreter();
    const examples: Examples[] = [];
    const caller = () => ({ offset: interpreter.callOffset, position: locate(interpreter.callOffset) });
    try {
      interpreter.run(source.text, ruleFunctions(definitions, examples, caller));
      for (const own of examples) testExamples(own, definitions.hostExecutables);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      errors.push({ ...locate(error.offset ?? 0), message: error.message, hint: error.hint });
    }
  }
  return errors.length > 0 ? { errors } : { policy: compilePolicy(definitions), errors: [] };
}

function locator({ file, text }: RulesFile): (offset: number) => Position {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return { file, line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}
