export type { Decide, DecisionEvent, ProxyRequest } from "./checkpoint.ts";
export type { ProxyOptions } from "./options.ts";
export { ProxyError } from "./proxy-error.ts";
export type { Mode, Policy, Reason } from "./rules/compile-policy.ts";
export { type RunningProxy, startProxy } from "./start-proxy.ts";
