import type { GenerateContext, Generated } from "../adapter.ts";
import type { NormalizedConfig } from "../config.ts";

export interface PluginIdentity {
  /** Lower-case letters, digits and hyphens. */
  name: string;
  description: string;
  version: string;
}

/** How an agent's plugins are made. Core writes `skills/`, the guard and the scripts of hooks and servers. */
export interface PluginFormat<Context = GenerateContext> {
  /** What a plugin can hold besides skills and servers. Core turns rules into what there is, and reports the rest. */
  holds: ("rules" | "agents" | "hooks")[];
  /** The plugin's own folder, as a hook's shell line and as a server's arguments name it. */
  root: { hooks: string; mcp: string };
  /** Writes the manifest, a marketplace that lists only this plugin, and the rest. Paths are from the plugin's folder. */
  generate(config: NormalizedConfig, context: Context, identity: PluginIdentity): Generated;
  /** What a user runs, or does, to install it from this folder. */
  install(folder: string, identity: PluginIdentity): string[];
}
