import { type Generated, hostPatterns, type NetworkCapabilities, type NormalizedConfig } from "@bylaw/core";
import type { Context } from "./paths.ts";

export const networkCapabilities: NetworkCapabilities = {
  denyBinds: "URLs on ports 80 and 443 that the interactive CLI sees in a call",
  deniesParent: true,
  gaps: "takes no allow list or mode from a project, and only its interactive CLI refuses a denied host, in a URL on port 80 or 443 that a call spells out",
};

/** A bare host would mean HTTPS alone. Copilot CLI 1.0.102 refuses a port of `*`. */
export function network({ policy }: NormalizedConfig, { paths }: Context): Generated {
  const entries = hostPatterns(policy.network?.deny ?? []).flatMap((host) =>
    ["https", "http"].map((scheme) => ({ key: ["deniedUrls"], item: `${scheme}://${host}` })),
  );
  return { files: [{ kind: "entries", type: "policy", format: "json", path: paths.settings, entries }] };
}
