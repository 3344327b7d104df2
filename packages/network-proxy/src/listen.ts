import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { type Endpoint, formatEndpoint, parseEndpoint } from "./endpoint.ts";
import { ProxyError, reasonOf } from "./proxy-error.ts";
import { isLoopback } from "./rules/addresses.ts";

export interface Listener extends Endpoint {
  url: string;
}

/** An install opens hundreds of connections at once. */
const BACKLOG = 4096;

/** `whyLoopback` is the hint for any other address. Without it, any address will do. */
export function listenAddress(given: number | string, whyLoopback: string | undefined): Endpoint {
  const endpoint = parseEndpoint(/^\d+$/.test(String(given)) ? `127.0.0.1:${given}` : String(given));
  if (!endpoint) throw new ProxyError(`cannot listen on "${given}"`, "Give a port, or HOST:PORT.");
  if (whyLoopback && !isLoopback(endpoint.host)) {
    throw new ProxyError(`${given} is not on loopback, so other machines could connect to it`, whyLoopback);
  }
  return endpoint.host === "localhost" ? { ...endpoint, host: "127.0.0.1" } : endpoint;
}

export async function listen(server: Server, { host, port }: Endpoint, scheme: string): Promise<Listener> {
  try {
    await once(server.listen({ host, port, backlog: BACKLOG }), "listening");
  } catch (error) {
    const reason = Object(error).code === "EADDRINUSE" ? "the port is in use" : reasonOf(error);
    const hint = "Choose another port, or 0 for any free one.";
    throw new ProxyError(`cannot listen on ${formatEndpoint({ host, port })}: ${reason}`, hint);
  }
  // From here on an error is one failed accept, as when the process is out of file descriptors.
  server.on("error", () => {});
  const bound = { host, port: (server.address() as AddressInfo).port };
  const reachable = { "0.0.0.0": "127.0.0.1", "::": "::1" }[host] ?? host;
  return { ...bound, url: `${scheme}://${formatEndpoint({ ...bound, host: reachable })}` };
}
