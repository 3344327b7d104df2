import { joinGenerated, type NormalizedConfig, type Notice, type PluginFormat, pluginManifests } from "@bylaw/core";
import { agents } from "./agents.ts";
import { hooks } from "./hooks.ts";
import { mcp } from "./mcp.ts";
import type { Context } from "./paths.ts";
import { policy } from "./policy.ts";

const MANIFESTS = { plugin: ".claude-plugin/plugin.json", marketplace: ".claude-plugin/marketplace.json" };
const PATHS = { agents: "agents/{name}.md", hooks: "hooks/hooks.json", settings: "hooks/hooks.json" };
const ROOT = "${CLAUDE_PLUGIN_ROOT}";

export const plugin: PluginFormat<Context> = {
  holds: ["agents", "hooks"],
  root: { hooks: ROOT, mcp: ROOT },
  generate(config, context, identity) {
    const inPlugin = { ...context, paths: { ...context.paths, ...PATHS } };
    const { files, notices = [] } = joinGenerated(
      [agents, mcp, policy, hooks],
      withPluginNames(config, identity.name),
      inPlugin,
    );
    const message = "Claude Code takes no mcpServers from a plugin's subagent, which may use them all";
    const limits = config.agents
      .filter(({ mcpServers }) => mcpServers)
      .map(({ source }): Notice => ({ code: "not-in-plugin", level: "info", ...source, message }));
    return { files: [...pluginManifests(MANIFESTS, identity), ...files], notices: [...notices, ...limits] };
  },
  install: (folder, { name }) => [`claude plugin marketplace add ${folder}`, `claude plugin install ${name}@${name}`],
};

/** Claude Code puts the plugin's name in those of its servers' tools, so a hook or a denial would miss them. */
function withPluginNames(config: NormalizedConfig, pluginName: string): NormalizedConfig {
  const servers = config.mcpServers.map(({ name }) => name).join("|");
  const tool = new RegExp(`\\bmcp__(${servers})(?=__|[^\\w-]|$)`, "g");
  const rename = (text: string) => (servers ? text.replace(tool, `mcp__plugin_${pluginName}_$1`) : text);
  return {
    ...config,
    hooks: config.hooks.map((hook) => ({ ...hook, matcher: hook.matcher && rename(hook.matcher) })),
    agents: config.agents.map((agent) => ({
      ...agent,
      tools: agent.tools?.map(rename),
      disallowedTools: agent.disallowedTools?.map(rename),
      mcpServers: undefined,
    })),
  };
}
