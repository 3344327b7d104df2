import { findRoot } from "./find-root.ts";
import type { CommonOptions } from "./outcome.ts";
import { hasConsent, storeConsent } from "./trust.ts";

/** A hook has no terminal to ask at, so consent is given here or was given before. */
export function hookOptions(options: CommonOptions): { root: string; trusted: boolean } {
  const root = findRoot(options);
  if (options.trust) storeConsent(root);
  return { root, trusted: options.trust || hasConsent(root) };
}
