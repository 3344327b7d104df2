import type { Adapter, AdapterPaths } from "./adapter.ts";
import type { NormalizedConfig } from "./config.ts";

/** An agent with everything that its adapter needs in order to generate. */
export interface Target {
  id: string;
  adapter: Adapter;
  /** The adapter's paths, with `outputDirs` applied. */
  paths: AdapterPaths;
  config: NormalizedConfig;
  survey: unknown;
}

/** Fills in a pattern of `AdapterPaths`. */
export function pathFor(pattern: string, name: string): string {
  return pattern.replace("{name}", () => name);
}
