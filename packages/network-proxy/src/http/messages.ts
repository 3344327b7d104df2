import type { IncomingMessage } from "node:http";
import { type Endpoint, formatEndpoint, parseEndpoint } from "../endpoint.ts";

export interface Origin extends Endpoint {
  isSecure: boolean;
}

export interface Destination extends Origin {
  /** With the query, exactly as the client wrote it. */
  path: string;
}

const ABSOLUTE = /^(?:http|ws)(s?):\/\/(?:[^/?#\\]*@)?([^/?#]*)(.*)$/i;

/** Inside a tunnel, the tunnel's origin holds whatever the request says. */
export function destinationOf({ url = "" }: IncomingMessage, tunnel: Origin | undefined): Destination | undefined {
  const [, secure, authority, rest = url] = ABSOLUTE.exec(url) ?? [];
  const path = rest.startsWith("/") || rest === "*" ? rest : `/${rest}`;
  if (tunnel) return { ...tunnel, path };
  const endpoint = authority && parseEndpoint(authority, secure ? 443 : 80);
  return endpoint ? { host: endpoint.host, port: endpoint.port, isSecure: Boolean(secure), path } : undefined;
}

export const authorityOf = (origin: Origin) => formatEndpoint(origin, origin.isSecure ? 443 : 80);

const HOP_BY_HOP = ["connection", "keep-alive", "proxy-connection", "proxy-authorization", "proxy-authenticate", "te"];
/** A request keeps `transfer-encoding`: without it, Node would send a GET's body unframed, as a second request. */
const NOT_FOR_SERVER = new Set([...HOP_BY_HOP, "upgrade", "host", "expect"]);
const NOT_FOR_CLIENT = new Set([...HOP_BY_HOP, "upgrade", "transfer-encoding", "trailer"]);
const FRAMING = ["content-length", "transfer-encoding"];

/** `Host` is always the host that was checked, since one address may serve many sites. */
export function requestHeaders({ rawHeaders }: IncomingMessage, origin: Origin): string[] {
  return ["Host", authorityOf(origin), ...without(NOT_FOR_SERVER, rawHeaders)];
}

export const responseHeaders = ({ rawHeaders }: IncomingMessage) => without(NOT_FOR_CLIENT, rawHeaders);

/** Also leaves out the headers that `Connection` names. */
function without(dropped: Set<string>, headers: string[]): string[] {
  const kept: string[] = [];
  let named: string[] | undefined;
  for (let at = 0; at < headers.length; at += 2) {
    const [name, value] = [headers[at] as string, headers[at + 1] as string];
    const key = name.toLowerCase();
    if (!dropped.has(key)) kept.push(name, value);
    else if (key === "connection" && !/^(keep-alive|close)$/i.test(value)) {
      named = [...(named ?? []), ...value.toLowerCase().split(/\s*,\s*/)];
    }
  }
  if (!named) return kept;
  return omitHeaders(
    kept,
    named.filter((key) => !FRAMING.includes(key)),
  );
}

export function omitHeaders(headers: string[], keys: string[]): string[] {
  return headers.filter((_, at) => !keys.includes(headers[at - (at % 2)]?.toLowerCase() ?? ""));
}
