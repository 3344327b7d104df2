import { BlockList, isIP } from "node:net";
import { unescape as decode } from "node:querystring";
import { type Endpoint, parseEndpoint } from "./endpoint.ts";
import { ProxyError } from "./proxy-error.ts";
import { isLoopback } from "./rules/addresses.ts";
import { normalizeHost } from "./rules/hosts.ts";

export interface UpstreamProxy extends Endpoint {
  isSecure: boolean;
  /** Its credentials, as a header's name and value. */
  headers: string[];
}

/** The company's proxy for a destination, if it has one. */
export type Upstream = (destination: Endpoint, isPlainHttp: boolean) => UpstreamProxy | undefined;

/** `own` is where this proxy listens. A shell that was set up to use it must not make it its own upstream. */
export function readUpstream(env: NodeJS.ProcessEnv, own: Endpoint): Upstream {
  const variable = (name: string) => env[name.toLowerCase()] || env[name];
  const [http, https] = ["HTTP_PROXY", "HTTPS_PROXY"].map((name) => {
    const value = variable(name);
    const proxy = value ? parseProxy(name, value) : undefined;
    if (proxy?.port !== own.port || !(proxy.host === own.host || isLoopback(proxy.host))) return proxy;
    throw new ProxyError(`${name} names this proxy itself`, "Start it where the variable names the company's proxy.");
  });
  const exceptions = (variable("NO_PROXY")?.match(/[^\s,]+/g) ?? []).map(parseException);
  return (destination, isPlainHttp) => {
    if (exceptions.some((covers) => covers(destination))) return undefined;
    return isPlainHttp ? http : (https ?? http);
  };
}

function parseProxy(name: string, value: string): UpstreamProxy {
  const text = value.includes("://") ? value : `http://${value}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isSecure = url?.protocol === "https:";
  const endpoint = url && (isSecure || url.protocol === "http:") && parseEndpoint(url.host, isSecure ? 443 : 80);
  // The value stays out of the message, since it may hold a password.
  if (!endpoint) throw new ProxyError(`${name} does not name an HTTP proxy`, "Write it as http://HOST:PORT.");
  const credentials = Buffer.from(`${decode(url.username)}:${decode(url.password)}`).toString("base64");
  return { ...endpoint, isSecure, headers: url.username ? ["Proxy-Authorization", `Basic ${credentials}`] : [] };
}

/** An entry of `NO_PROXY`: `*`, a range, or a host with its subdomains and perhaps a port. */
function parseException(text: string): (destination: Endpoint) => boolean {
  if (text === "*") return () => true;
  const [network = "", bits] = text.split("/");
  const version = isIP(network);
  if (version && bits && /^\d+$/.test(bits) && Number(bits) <= (version === 4 ? 32 : 128)) {
    const family = version === 4 ? "ipv4" : "ipv6";
    const range = new BlockList();
    range.addSubnet(network, Number(bits), family);
    return ({ host }) => isIP(host) === version && range.check(host, family);
  }
  const exception = parseEndpoint(text.replace(/^\*?\./, ""), 0) ?? { host: normalizeHost(text), port: 0 };
  return ({ host, port }) =>
    exception.host !== undefined && `.${host}`.endsWith(`.${exception.host}`) && [0, port].includes(exception.port);
}
