import {
  type DataMap,
  type Entry,
  type Generated,
  hostPatterns,
  type NetworkCapabilities,
  type NormalizedConfig,
  type Notice,
  startFolders,
} from "@bylaw/core";
import type { Context } from "./paths.ts";

export const networkCapabilities: NetworkCapabilities = {
  denyBinds: "shell commands and WebFetch",
  allowBinds: "shell commands",
  gaps: "can ask its user to pass an unlisted host, binds no MCP server or hook, and on Linux binds shell commands only if bwrap and socat are installed",
};

/** Only the sandbox binds shell commands. By default it would skip their approval, and let the model step outside. */
const SANDBOX = { enabled: true, autoAllowBashIfSandboxed: false, allowUnsandboxedCommands: false };

export function network(config: NormalizedConfig, { paths }: Context): Generated {
  const { network } = config.policy;
  if (!network) return { files: [] };
  const own: DataMap = Object(config.native.sandbox);
  const [allow, deny] = [hostPatterns(network.allow), hostPatterns(network.deny)];
  const entries: Entry[] = [
    ...allow.map((host) => ({ key: ["permissions", "allow"], item: `WebFetch(domain:${host})` })),
    ...deny.map((host) => ({ key: ["permissions", "deny"], item: `WebFetch(domain:${host})` })),
    ...Object.entries(SANDBOX).flatMap(([name, value]) => (name in own ? [] : [{ key: ["sandbox", name], value }])),
    ...allow.map((item) => ({ key: ["sandbox", "network", "allowedDomains"], item })),
    ...deny.map((item) => ({ key: ["sandbox", "network", "deniedDomains"], item })),
  ];
  const message = "native.claude turns the sandbox off, so Claude Code's shell commands can reach any host";
  const hint = 'Remove "sandbox.enabled" there, or start it with "bylaw proxy -- claude".';
  const notices: Notice[] =
    own.enabled === false ? [{ code: "network-off", level: "warning", ...network.source, message, hint }] : [];
  const file = { kind: "entries", type: "policy", format: "json", entries } as const;
  return { files: startFolders(config).map(({ prefix }) => ({ ...file, path: prefix + paths.settings })), notices };
}
