import * as z from "zod/mini";
import type { Position } from "../notice.ts";
import { defineSchema, field } from "../source/define-schema.ts";

/** What `network` says, in all layers together. Each list has a host once. */
export interface NetworkPolicy {
  allow: HostEntry[];
  deny: HostEntry[];
  mode: "full" | "limited";
  allowLocal: boolean;
  mitm: boolean;
  upstream: boolean;
  dangerouslyAllowNonLoopback: boolean;
  source: Position;
}

export interface HostEntry {
  /** `host`, `*.host` or `**.host`. */
  text: string;
  /** Lower case and Punycode. An IPv6 address has no brackets. */
  host: string;
  coversHost: boolean;
  coversSubdomains: boolean;
  source: Position;
}

/** `@bylaw/network-proxy/policy`. Core takes it from there, so that a host means the same to agents and the proxy. */
export interface HostRules {
  parsePattern(written: string): Omit<HostEntry, "source"> | { message: string; hint: string };
}

/** What an agent's own settings can do about the network. The texts go into notices and explanations. */
export interface NetworkCapabilities {
  /** What it keeps from a denied host, such as "shell commands". */
  denyBinds: string;
  /** What it keeps from a host that is not allowed. Absent if it has no allow list. */
  allowBinds?: string;
  /** Can it permit only some methods? If not, limited mode allows it no host. */
  methods?: boolean;
  /** Does its denial of `*.host` cover the host too? */
  deniesParent?: boolean;
  /** What gets past those settings, as a sentence that follows the agent's name. */
  gaps: string;
}

/** Entries as hosts of URLs, for an agent whose only wildcard, `*.host`, leaves out the host itself. */
export function hostPatterns(entries: HostEntry[]): string[] {
  const patterns = entries.flatMap(({ host, coversHost, coversSubdomains }) => [
    ...(coversHost ? [host.includes(":") ? `[${host}]` : host] : []),
    ...(coversSubdomains ? [`*.${host}`] : []),
  ]);
  return [...new Set(patterns)];
}

/** Would these entries cover an entry's own host, as opposed to its subdomains? */
export function coverageOf(entries: HostEntry[]): (entry: HostEntry) => boolean {
  const hosts = new Set(entries.filter(({ coversHost }) => coversHost).map(({ host }) => host));
  const parents = new Set(entries.filter(({ coversSubdomains }) => coversSubdomains).map(({ host }) => host));
  return ({ host }) =>
    hosts.has(host) || host.split(".").some((_, at, labels) => parents.has(labels.slice(at + 1).join(".")));
}

const hosts = z.array(z.string());

export const networkSchema = defineSchema(() => ({
  allow: field(hosts, "The only hosts that agents may reach: host, *.host for subdomains, **.host for both."),
  deny: field(hosts, "Hosts that stay blocked, whatever is allowed."),
  mode: field(z.enum(["full", "limited"]), "limited permits only GET, HEAD and OPTIONS."),
  allowLocal: field(z.boolean(), "Opens loopback, private and link-local addresses."),
  mitm: field(z.boolean(), "In limited mode, the proxy opens HTTPS to check methods, instead of blocking it."),
  upstream: field(z.boolean(), "The proxy connects through the one that HTTP_PROXY or HTTPS_PROXY names."),
  dangerouslyAllowNonLoopback: field(z.boolean(), "Lets the proxy listen where other machines can reach it."),
}));
