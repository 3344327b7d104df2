import type { LoadOptions, Remotes } from "@bylaw/core";
import { BUILT_IN, installable } from "./adapters.ts";
import type { CommonOptions } from "./outcome.ts";

export const guard = async () => (await import("@bylaw/guard")).default;

/** The packages that core is handed to read a project. Each is loaded only if the source needs it. */
export function partsFor(root: string, options: CommonOptions & { remotes?: Remotes }) {
  let { remotes } = options;
  return {
    adapters: BUILT_IN,
    installable,
    guard,
    hostRules: () => import("@bylaw/network-proxy/policy"),
    remotes: async () => {
      remotes ??= (await import("./remote-sources.ts")).openSources(root, options);
      return remotes;
    },
  } satisfies Partial<LoadOptions>;
}
