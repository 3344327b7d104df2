import { type ServerResponse, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { Passage } from "./checkpoint.ts";
import { formatEndpoint } from "./endpoint.ts";
import { reasonOf } from "./proxy-error.ts";

/** An answer of the proxy's own. A model may read the text, so it says what would help. */
export interface Reply {
  status: number;
  error: string;
  text: string;
}

export function blocked({ reason, entry, request: { host, protocol, method } }: Passage): Reply {
  const reply = (error: string, why: string) => ({
    status: 403,
    error,
    text: `Blocked by the network policy: ${why}.`,
  });
  if (reason === "denied") return reply("blocked-by-denylist", `${host} is denied by the entry "${entry}"`);
  if (reason === "not-allowed") return reply("blocked-by-allowlist", `${host} is not on the allow list`);
  if (reason !== "method") return reply("blocked-by-policy", `${host} is, or resolves to, a local address`);
  const what = protocol === "websocket" ? "a WebSocket" : method;
  return reply("blocked-by-method-policy", `limited mode permits GET, HEAD and OPTIONS, and not ${what}`);
}

export const malformed = (text: string): Reply => ({ status: 400, error: "bad-request", text });

export function unreachable({ request }: Passage, error: unknown): Reply {
  return { status: 502, error: "upstream-failed", text: `Cannot reach ${formatEndpoint(request)}: ${reasonOf(error)}` };
}

function headersOf({ error, text }: Reply): string[] {
  const length = String(Buffer.byteLength(text) + 1);
  return ["x-proxy-error", error, "content-type", "text/plain; charset=utf-8", "content-length", length];
}

export function respond(response: ServerResponse, reply: Reply): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(reply.status, STATUS_CODES[reply.status], headersOf(reply)).end(`${reply.text}\n`);
}

/** The same, on a socket that the HTTP server has let go of. */
export function respondRaw(socket: Socket, reply: Reply): void {
  const status = `HTTP/1.1 ${reply.status} ${STATUS_CODES[reply.status]}`;
  hangUp(socket, `${formatHead(status, [...headersOf(reply), "connection", "close"])}${reply.text}\n`);
}

const LINGER_MS = 1000;

/** Closing with unread input would reset the connection and lose the last words. A client may never close, though. */
export function hangUp(socket: Socket, lastWords: string | Uint8Array = ""): void {
  socket.resume().end(lastWords, () => setTimeout(() => socket.destroy(), LINGER_MS).unref());
}

/** `headers` alternates names and values. */
export function formatHead(firstLine: string, headers: string[]): string {
  return `${firstLine}\r\n${headers.map((text, index) => text + (index % 2 ? "\r\n" : ": ")).join("")}\r\n`;
}
