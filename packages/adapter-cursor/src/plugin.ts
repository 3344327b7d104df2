import { joinGenerated, type PluginFormat, pluginManifests } from "@bylaw/core";
import { agents } from "./agents.ts";
import { hooks } from "./hooks.ts";
import { mcp } from "./mcp.ts";
import type { Context } from "./paths.ts";
import { policy } from "./policy.ts";
import { rules } from "./rules.ts";

const MANIFESTS = { plugin: ".cursor-plugin/plugin.json", marketplace: ".cursor-plugin/marketplace.json" };
const PATHS = { rules: "rules/{name}.mdc", agents: "agents/{name}.md", hooks: "hooks/hooks.json", mcp: "mcp.json" };
const ROOT = "${CURSOR_PLUGIN_ROOT}";

export const plugin: PluginFormat<Context> = {
  holds: ["rules", "agents", "hooks"],
  root: { hooks: ROOT, mcp: ROOT },
  generate(config, context, identity) {
    const inPlugin = { ...context, paths: { ...context.paths, ...PATHS } };
    const { files, notices } = joinGenerated([rules, agents, mcp, policy, hooks], config, inPlugin);
    // Cursor fills the plugin's folder in by this name, and not from the environment.
    const spelt = JSON.parse(JSON.stringify(files).replaceAll("${env:CURSOR_PLUGIN_ROOT}", ROOT));
    return { files: [...pluginManifests(MANIFESTS, identity), ...spelt], notices };
  },
  install: (folder) => [`Push ${folder} as a git repository, and add that as a marketplace in Cursor.`],
};
