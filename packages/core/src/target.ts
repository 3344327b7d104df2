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
  programs?: Program[];
}

/** A script that an inherited hook or server runs, and that the project therefore needs a copy of. */
export interface Program {
  type: "hooks" | "mcp";
  source: string;
  /** Of the copy. */
  path: string;
  bytes: Uint8Array;
  executable: boolean;
}

/** Fills in a pattern of `AdapterPaths`. */
export function pathFor(pattern: string, name: string): string {
  return pattern.replace("{name}", () => name);
}
