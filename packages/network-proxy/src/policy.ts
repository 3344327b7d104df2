// The host rules alone, with no server and no dependency.
export {
  compilePolicy,
  type Mode,
  type Policy,
  type Reason,
  type Rules,
  type Verdict,
} from "./rules/compile-policy.ts";
export { type HostPattern, normalizeHost, parsePattern } from "./rules/hosts.ts";
