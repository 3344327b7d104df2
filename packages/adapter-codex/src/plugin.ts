import {
  type DataMap,
  type GeneratedFile,
  joinGenerated,
  type Notice,
  type PluginFormat,
  pluginManifests,
} from "@bylaw/core";
import { hooks, TO_PROJECT_ROOT } from "./hooks.ts";
import { mcp } from "./mcp.ts";
import type { Context } from "./paths.ts";
import { policy } from "./policy.ts";
import { skills } from "./skills.ts";

const MANIFESTS = { plugin: ".codex-plugin/plugin.json", marketplace: ".agents/plugins/marketplace.json" };
const PATHS = { hooks: "hooks/hooks.json", mcp: ".mcp.json" };

/** A project that uses the plugin need not have a `.bylaw/`. */
const TO_GIT_ROOT = 'cd "$(git rev-parse --show-toplevel 2>/dev/null || pwd)" || exit 1; ';

export const plugin: PluginFormat<Context> = {
  holds: ["hooks"],
  root: { hooks: "${CLAUDE_PLUGIN_ROOT}", mcp: "." },
  generate(config, context, identity) {
    // Codex fills in no variable for a server, but takes its `cwd` from the plugin's folder.
    const mcpServers = config.mcpServers.map((server) =>
      server.transport === "stdio" && [server.command, ...server.args].some((word) => word.includes("./guard/"))
        ? { ...server, native: { cwd: ".", ...server.native } }
        : server,
    );
    const inPlugin = { ...context, paths: { ...context.paths, ...PATHS } };
    const { files, notices = [] } = joinGenerated([skills, mcp, policy, hooks], { ...config, mcpServers }, inPlugin);
    const isSetting = ({ path }: GeneratedFile) => path === context.paths.settings;
    const message =
      "a plugin cannot turn skill descriptions on, so each user needs features.omit_skill_descriptions = false";
    const limits: Notice[] = files.some((file) => isSetting(file) && file.type === "skills")
      ? [{ code: "not-in-plugin", level: "info", path: ".bylaw/skills", message }]
      : [];
    return {
      files: [...pluginManifests(MANIFESTS, identity), ...files.filter((file) => !isSetting(file)).map(forPlugin)],
      notices: [...notices, ...limits],
    };
  },
  install: (folder, { name }) => [`codex plugin marketplace add ${folder}`, `codex plugin add ${name}@${name}`],
};

function forPlugin(file: GeneratedFile): GeneratedFile {
  if (file.kind !== "entries") return file;
  const entries = file.entries.map((entry) => {
    if (!("item" in entry)) return { ...entry, key: ["mcpServers", ...entry.key.slice(1)] };
    const group = entry.item as { hooks: DataMap[] };
    const handlers = group.hooks.map((hook) => ({
      ...hook,
      command: String(hook.command).replace(TO_PROJECT_ROOT, () => TO_GIT_ROOT),
    }));
    return { ...entry, item: { ...group, hooks: handlers } };
  });
  return { ...file, format: "json", entries };
}
