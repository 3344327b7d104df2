// What `import "bylaw"` gives. It shares the command's bundle.
import type { CheckOptions, CheckResult, GenerateOptions, GenerateResult, Library } from "./library-types.ts";
import { loadProgram } from "./load-program.ts";

export type { CheckOptions, CheckResult, GenerateOptions, GenerateResult };

let loaded: Library | undefined;

function library(): Library {
  loaded ??= loadProgram<{ library: Library }>("generate").program.library;
  return loaded;
}

/** Does what `bylaw generate` does. Bad input throws an error whose `notices` say what, where and what to do. */
export function generate(options: GenerateOptions = {}): Promise<GenerateResult> {
  return library().generate(options);
}

/** Does what `bylaw check` does, and writes nothing. An invalid source is a result, not an exception. */
export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return library().check(options);
}
