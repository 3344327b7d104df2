import { createServer, type IncomingMessage, type Server } from "node:http";
import type { Socket } from "node:net";
import { parseEndpoint } from "../endpoint.ts";
import { blocked, formatHead, malformed, respond, respondRaw, unreachable } from "../replies.ts";
import type { Services } from "../services.ts";
import { type Answers, tunnel } from "../tunnel.ts";
import { forward, Pool } from "./forward.ts";
import { destinationOf, type Origin, omitHeaders } from "./messages.ts";
import { forwardWebSocket } from "./websocket.ts";

const NOT_FOR_A_PROXY = malformed("This is a proxy. A request must name a whole URL with a valid host.");
const LARGEST_HEAD = 64 * 1024;
const LONGEST_UPLOAD_MS = 60 * 60 * 1000;

/** Serves plain requests, WebSockets and CONNECT. `intercepted` gives the origin of each opened tunnel. */
export function createHttpServer(services: Services, intercepted: WeakMap<Socket, Origin>): Server {
  const { timeoutMs } = services.sockets;
  const pool = new Pool();
  const server = createServer({
    maxHeaderSize: LARGEST_HEAD,
    headersTimeout: timeoutMs,
    requestTimeout: Math.max(timeoutMs, LONGEST_UPLOAD_MS),
    connectionsCheckingInterval: Math.ceil(timeoutMs / 2),
    keepAliveTimeout: timeoutMs,
    keepAlive: true,
    requireHostHeader: false,
  });
  // Past its usual count Node drops headers, although it still frames the body by them. Their size is bounded.
  server.maxHeadersCount = 0;

  server.on("request", (incoming, response) => {
    const destination = destinationOf(incoming, intercepted.get(incoming.socket));
    if (!destination) return respond(response, NOT_FOR_A_PROXY);
    forward(incoming, response, destination, pool, services).catch(() => response.destroy());
  });

  server.on("upgrade", (incoming, client: Socket, head) => {
    client.unshift(head);
    if (incoming.method !== "GET" || incoming.headers.upgrade?.toLowerCase() !== "websocket") {
      client.unshift(withoutUpgrade(incoming));
      return server.emit("connection", client);
    }
    const destination = destinationOf(incoming, intercepted.get(client));
    if (!destination) return respondRaw(client, NOT_FOR_A_PROXY);
    forwardWebSocket(incoming, destination, services).catch(() => client.destroy());
  });

  server.on("connect", ({ url = "" }, client: Socket, head) => {
    const endpoint = intercepted.has(client) ? undefined : parseEndpoint(url);
    if (!endpoint) return respondRaw(client, malformed("CONNECT takes HOST:PORT, outside any tunnel."));
    client.unshift(head);
    const answers: Answers = {
      opened: () => client.write("HTTP/1.1 200 Connection Established\r\n\r\n"),
      blocked: (passage) => respondRaw(client, blocked(passage)),
      failed: (passage, error) => respondRaw(client, unreachable(passage, error)),
    };
    tunnel(client, { ...endpoint, protocol: "connect", method: "CONNECT" }, answers, services).catch(() =>
      client.destroy(),
    );
  });
  return server;
}

/** An offer such as `h2c` may be declined, but Node has already let go of the request, so it is parsed again. */
function withoutUpgrade({ method, url, httpVersion, rawHeaders }: IncomingMessage): Buffer {
  return Buffer.from(
    formatHead(`${method} ${url} HTTP/${httpVersion}`, omitHeaders(rawHeaders, ["upgrade"])),
    "latin1",
  );
}
