import { Agent, type ClientRequestArgs, type IncomingMessage, request, type ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { Duplex } from "node:stream";
import type { Passage } from "../checkpoint.ts";
import type { Dialler } from "../dialler.ts";
import { blocked, respond, unreachable } from "../replies.ts";
import type { Services } from "../services.ts";
import { authorityOf, type Destination, requestHeaders, responseHeaders } from "./messages.ts";

interface Route extends ClientRequestArgs {
  /** Requests with the same name may share connections. */
  routeName: string;
  open(): Promise<Socket>;
}

/** Keeps connections to servers for further requests. It never resolves or dials by itself. */
export class Pool extends Agent {
  constructor() {
    super({ keepAlive: true, timeout: 4000 });
  }

  override getName(route: Route): string {
    return route.routeName;
  }

  override createConnection(route: Route, done?: (error: Error | null, socket: Duplex) => void): undefined {
    route.open().then(
      (socket) => done?.(null, socket),
      (error) => done?.(error, undefined as never),
    );
  }
}

const REPEATABLE = new Set(["GET", "HEAD", "OPTIONS"]);

export async function forward(
  incoming: IncomingMessage,
  response: ServerResponse,
  destination: Destination,
  pool: Pool,
  { checkpoint, dialler }: Services,
): Promise<void> {
  const { method = "GET", headers } = incoming;
  const { host, port, isSecure } = destination;
  const passage = await checkpoint.admit({ host, port, protocol: isSecure ? "https" : "http", method });
  if (passage.decision === "deny") return respond(response, blocked(passage));

  const hasBody = headers["transfer-encoding"] !== undefined || Number(headers["content-length"]) > 0;
  const sent = requestHeaders(incoming, destination);
  // Node would otherwise announce a chunked body, which some servers refuse.
  if (!hasBody && !REPEATABLE.has(method) && !headers["content-length"]) sent.push("Content-Length", "0");
  const route = routeOf(passage, destination, sent, dialler);
  route.method = method;
  route.agent = pool;

  const send = () => {
    if (incoming.socket.destroyed) return;
    const outgoing = request(route, (answer) => relay(answer, response, passage));
    outgoing.on("error", (error) => {
      // A server may close an idle connection just as it is used again.
      if (outgoing.reusedSocket && !hasBody && REPEATABLE.has(method) && !response.headersSent) return send();
      incoming.resume();
      if (!response.writableEnded) respond(response, unreachable(passage, error));
    });
    outgoing.on("upgrade", (_, socket) => {
      socket.destroy();
      respond(response, unreachable(passage, "it switched protocols unasked"));
    });
    response.on("close", () => outgoing.destroy());
    if (hasBody) incoming.pipe(outgoing);
    else outgoing.end();
  };
  send();
}

function routeOf(passage: Passage, destination: Destination, headers: string[], dialler: Dialler): Route {
  const { host, port, path, isSecure } = destination;
  const proxy = isSecure ? undefined : dialler.upstream?.(destination, true);
  if (proxy) {
    return {
      path: `http://${authorityOf(destination)}${path}`,
      headers: [...headers, ...proxy.headers],
      routeName: "upstream",
      open: () => dialler.openProxy(proxy),
    };
  }
  return {
    path,
    headers,
    routeName: `${isSecure} ${host} ${port} ${passage.addresses}`,
    open: () => (isSecure ? dialler.openSecure(passage) : dialler.openDirect(passage)),
  };
}

function relay(answer: IncomingMessage, response: ServerResponse, passage: Passage): void {
  try {
    response.sendDate = false;
    response.writeHead(answer.statusCode ?? 502, answer.statusMessage, responseHeaders(answer));
  } catch (error) {
    answer.destroy();
    respond(response, unreachable(passage, error));
    return;
  }
  // The rest of this packet is parsed first. A small answer is then whole, and goes out in one write.
  process.nextTick(() => {
    if (answer.complete) {
      response.end(answer.read() ?? undefined);
      return;
    }
    // A stream of events may be silent for long.
    if (answer.readableLength === 0) response.flushHeaders();
    // A body that was cut off must not look whole.
    answer.on("error", () => response.destroy()).pipe(response);
    if (answer.destroyed) response.destroy();
  });
}
