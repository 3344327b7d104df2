import type { NetworkPolicy } from "@bylaw/core";
import type { Policy } from "@bylaw/network-proxy/policy";

/** The source's policy as the proxy takes it. Without one, nothing is allowed. */
export function proxyPolicyOf(network: NetworkPolicy | undefined): Policy {
  if (!network) return { allow: [], deny: [], mode: "full" };
  const { source: _, allow, deny, ...switches } = network;
  return { allow: allow.map(({ text }) => text), deny: deny.map(({ text }) => text), ...switches };
}
