import type { LoadOptions, Remotes } from "@bylaw/core";
import { findRoot } from "./find-root.ts";
import type { CommonOptions } from "./outcome.ts";
import { hasConsent, storeConsent } from "./trust.ts";

/** A hook has no terminal to ask at, so consent is given here or was given before. */
export function hookOptions(options: CommonOptions): Required<Pick<LoadOptions, "root" | "trusted" | "remotes">> {
  const root = findRoot(options);
  if (options.trust) storeConsent(root);
  let sources: Remotes | undefined;
  const remotes = async () => {
    sources ??= (await import("./remote-sources.ts")).openSources(root, options);
    return sources;
  };
  return { root, trusted: options.trust || hasConsent(root), remotes };
}
