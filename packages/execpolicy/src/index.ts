export { type CheckOptions, type CheckResult, checkCommand } from "./check-command.ts";
export * from "./decide.ts";
export { findIneffectiveRules, type IneffectiveRule } from "./ineffective-rules.ts";
export { type LoadResult, loadPolicy, type PolicyProblem, type RulesFile } from "./load-policy.ts";
export type { Definitions, HostExecutable, NetworkRule, Pattern } from "./policy.ts";
export { printRule } from "./print-rule.ts";
export { compilePolicy } from "./rule-index.ts";
