// The half that runs on every shell command. Nothing here may import the Starlark interpreter.
export { type DecideOptions, decideLine, type LineDecision, type Part } from "./decide-line.ts";
export { isPlainMatch } from "./plain-match.ts";
export type { Decision, Policy, Position, PrefixRule } from "./policy.ts";
export type { Dialect, Doubt, FileAccess } from "./shell/reading.ts";
