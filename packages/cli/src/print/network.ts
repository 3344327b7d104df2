import type { Reason, RunningProxy } from "@bylaw/network-proxy";
import type { BlockedHost } from "../network/decision-record.ts";
import type { UrlExplanation } from "../network/explain-url.ts";
import { colors, plural, printable } from "./style.ts";

export const REASONS: Record<Reason, string> = {
  allowed: "on the allow list",
  "allow-local": "local, and allowLocal is true",
  denied: "on the deny list",
  "not-allowed": "not on the allow list",
  "local-address": "a local address",
  method: "not permitted in limited mode",
};

const MOST_LINES = 20;

export function formatBlocked(blocked: BlockedHost[]): string {
  if (blocked.length === 0) return "The proxy blocked nothing.";
  const shown = blocked.slice(0, MOST_LINES);
  const width = Math.max(...shown.map(({ host }) => host.length)) + 2;
  const requests = blocked.reduce((sum, { count }) => sum + count, 0);
  return [
    `The proxy blocked ${plural(requests, "request")}:`,
    ...shown.map(({ host, reason, count }) => `${String(count).padStart(5)}  ${host.padEnd(width)}${REASONS[reason]}`),
    ...(blocked.length > shown.length ? [`       and ${blocked.length - shown.length} more; --log records all`] : []),
  ].join("\n");
}

export function formatListeners({ http, socks, admin, env }: RunningProxy, token: string | undefined): string {
  const rows = { HTTP: http.url, SOCKS5: socks?.url, Admin: admin?.url, Token: token, "CA file": env.SSL_CERT_FILE };
  return Object.entries(rows)
    .flatMap(([name, value]) => (value ? name.padEnd(9) + value : []))
    .join("\n");
}

export function formatUrlExplanation({ decision, reason, entry, host, method, agents, proxy }: UrlExplanation): string {
  const label = decision ? { allow: colors.green, deny: colors.red }[decision](decision) : colors.dim("no opinion");
  const rows = [...agents, { name: "bylaw proxy", effect: proxy }];
  const width = Math.max(...rows.map(({ name }) => name.length)) + 2;
  const subject = reason === "method" ? `${method} to ${host}` : host;
  return [
    `Decision: ${label}`,
    "",
    reason ? `${subject} is ${REASONS[reason]}.` : 'The source has no "network" key.',
    ...(entry ? [printable(`${entry.path}:${entry.line}:${entry.column}  ${entry.text}`)] : []),
    "",
    ...rows.map(({ name, effect }) => colors.bold(printable(name).padEnd(width)) + printable(effect)),
  ].join("\n");
}
