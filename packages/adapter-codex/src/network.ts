import type { Entry, Generated, HostEntry, NetworkCapabilities, NormalizedConfig } from "@bylaw/core";
import type { Context } from "./paths.ts";

export const networkCapabilities: NetworkCapabilities = {
  denyBinds: "sandboxed commands",
  allowBinds: "sandboxed commands",
  methods: true,
  gaps: "can ask its user to pass an unlisted host, and binds no MCP server, hook, web search or command outside its sandbox",
};

/** The hosts go into the proxy's own table. A permission profile could hold them, but would override each user's sandbox. */
export function network({ policy: { network }, native }: NormalizedConfig, { paths }: Context): Generated {
  if (!network) return { files: [] };
  const ownProxy = Object(native.features).network_proxy;
  // Network access without the proxy would be access to everything.
  if (ownProxy === false || ownProxy?.enabled === false) {
    const message = 'native.codex turns the network proxy off, so Codex gets nothing of "network"';
    const hint = 'Remove "features.network_proxy" there, or start it with "bylaw proxy -- codex".';
    return { files: [], notices: [{ code: "network-off", level: "warning", ...network.source, message, hint }] };
  }

  const { allow, deny, mode, allowLocal } = network;
  const decided = (entries: HostEntry[], decision: string) => entries.map(({ text }) => [text, decision]);
  const proxy = {
    enabled: true,
    mode,
    allow_local_binding: allowLocal,
    domains: Object.fromEntries([...decided(allow, "allow"), ...decided(deny, "deny")]),
  };
  const profile = native.default_permissions;
  const access =
    typeof profile === "string" && !profile.startsWith(":")
      ? ["permissions", profile, "network", "enabled"]
      : ["sandbox_workspace_write", "network_access"];
  const entries: Entry[] = [
    { key: ["features", "network_proxy"], value: proxy },
    { key: access, value: allow.length > 0 },
  ];
  return { files: [{ kind: "entries", type: "policy", format: "toml", path: paths.settings, entries }] };
}
