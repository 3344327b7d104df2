import type { Notice } from "../notice.ts";
import type { Target } from "../target.ts";
import { coverageOf, type NetworkPolicy } from "./network-policy.ts";

const USE_THE_PROXY = 'To bind more, start it with "bylaw proxy -- COMMAND".';

/** Cuts the network policy down to what the agent's own settings can say without being wider, and says what is left. */
export function fitNetwork({ id, adapter, config }: Target, notices: Notice[]): NetworkPolicy | undefined {
  const { network } = config.policy;
  const can = adapter.capabilities.network;
  if (!network) return undefined;
  const tell = (code: string, limit: string, hint?: string) =>
    notices.push({ code, level: "info", ...network.source, target: id, message: `${adapter.name} ${limit}`, hint });

  tell("network-unenforced", can?.gaps ?? "has no network settings, so nothing there enforces this", USE_THE_PROXY);
  if (!can) return undefined;
  if (can.deniesParent) {
    const [isAllowed, isDenied] = [coverageOf(network.allow), coverageOf(network.deny)];
    for (const { host } of network.deny.filter((entry) => isAllowed(entry) && !isDenied(entry))) {
      tell("network-withheld", `cannot deny subdomains alone, so it blocks ${host} too`);
    }
  }
  if (!can.allowBinds) return { ...network, allow: [] };
  if (network.mode === "limited" && !can.methods && network.allow.length > 0) {
    tell("network-withheld", "cannot limit methods, so in limited mode its settings allow no host");
    return { ...network, allow: [], allowLocal: false };
  }
  if (network.allowLocal)
    tell("network-withheld", "may open only the local addresses that are listed, despite allowLocal");
  return network;
}
