import {
  coverageOf,
  type Entry,
  type Generated,
  type GeneratedFile,
  type HostEntry,
  hostPatterns,
  type NetworkCapabilities,
  type NetworkPolicy,
  type NormalizedConfig,
  startFolders,
} from "@bylaw/core";
import type { Context } from "./paths.ts";
import { EMPTY_LISTS, permission } from "./policy.ts";

export const networkCapabilities: NetworkCapabilities = {
  denyBinds: "sandboxed commands and the CLI's WebFetch",
  allowBinds: "sandboxed commands",
  deniesParent: true,
  gaps: "adds its own and its user's hosts to the allow list, and binds no MCP server, hook or command outside its sandbox",
};

export function network(config: NormalizedConfig, { paths }: Context): Generated {
  const { network } = config.policy;
  if (!network) return { files: [] };
  const fetches = (["allow", "deny"] as const).flatMap((list) =>
    hostPatterns(network[list]).map((host) => permission(list, `WebFetch(${host})`)),
  );
  const entries = sandboxPolicy(network);
  const json = { kind: "entries", type: "policy", format: "json" } as const;
  const files = startFolders(config).flatMap(({ prefix }): GeneratedFile[] => [
    { ...json, path: prefix + paths.policy, entries: fetches, base: EMPTY_LISTS },
    { ...json, path: `${prefix}${paths.home}/sandbox.json`, entries },
  ]);
  return { files };
}

/** In the sandbox `*.host` covers the host too, so a host whose subdomains alone are allowed must be denied. */
function sandboxPolicy({ allow, deny }: NetworkPolicy): Entry[] {
  const isAllowed = coverageOf(allow);
  const unwanted = allow.filter((entry) => !isAllowed(entry)).map(({ host }) => host);
  const spell = ({ host, coversSubdomains }: HostEntry) => (coversSubdomains ? `*.${host}` : host);
  const list = (name: string, items: string[]) => items.map((item) => ({ key: ["networkPolicy", name], item }));
  return [
    { key: ["networkPolicy", "default"], value: "deny" },
    ...list("allow", allow.map(spell)),
    ...list("deny", [...deny.map(spell), ...unwanted]),
  ];
}
