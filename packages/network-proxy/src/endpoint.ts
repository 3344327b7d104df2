import { normalizeHost } from "./rules/hosts.ts";

export interface Endpoint {
  /** Normalised. */
  host: string;
  port: number;
}

/** Reads `host:port` or `[address]:port`. */
export function parseEndpoint(text: string, defaultPort?: number): Endpoint | undefined {
  const [, written, digits] = /^(\[[^\]]*:[^\]]*\]|[^:]+)(?::(\d{0,5}))?$/.exec(text) ?? [];
  const host = written && normalizeHost(written);
  const port = digits ? Number(digits) : defaultPort;
  return host && port !== undefined && port <= 65535 ? { host, port } : undefined;
}

export function formatEndpoint({ host, port }: Endpoint, defaultPort?: number): string {
  return (host.includes(":") ? `[${host}]` : host) + (port === defaultPort ? "" : `:${port}`);
}
