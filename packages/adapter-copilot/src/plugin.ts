import { joinGenerated, type Notice, type PluginFormat, pluginManifests } from "@bylaw/core";
import { agents } from "./agents.ts";
import { hooks } from "./hooks.ts";
import { mcp } from "./mcp.ts";
import type { Context } from "./paths.ts";
import { policy } from "./policy.ts";

const MANIFESTS = { plugin: "plugin.json", marketplace: ".github/plugin/marketplace.json" };
const PATHS = { agents: "agents/{name}.agent.md", hooks: "hooks/hooks.json" };
const ROOT = "${CLAUDE_PLUGIN_ROOT}";

/** A plugin's hook starts in the plugin's folder. */
const inProject = (command: string) => `cd "$COPILOT_PROJECT_DIR" || exit 1; ${command}`;

export const plugin: PluginFormat<Context> = {
  holds: ["agents", "hooks"],
  root: { hooks: ROOT, mcp: ROOT },
  generate(config, context, identity) {
    const asking = config.mcpServers.filter((server) => JSON.stringify(server).includes("${input:"));
    const message = "a plugin for Copilot cannot carry a server that asks for an input";
    const limits = asking.map(({ source }): Notice => ({ code: "not-in-plugin", level: "info", ...source, message }));
    const carried = {
      ...config,
      mcpServers: config.mcpServers.filter((server) => !asking.includes(server)),
      hooks: config.hooks.map((hook) => ({ ...hook, command: inProject(hook.command) })),
    };
    const inPlugin = {
      ...context,
      paths: { ...context.paths, ...PATHS },
      guard: context.guard && inProject(context.guard),
    };
    const { files, notices = [] } = joinGenerated([agents, mcp, policy, hooks], carried, inPlugin);
    return { files: [...pluginManifests(MANIFESTS, identity), ...files], notices: [...notices, ...limits] };
  },
  install: (folder, { name }) => [`copilot plugin marketplace add ${folder}`, `copilot plugin install ${name}@${name}`],
};
