import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { connect, isIP, type OnReadOpts, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import type { Passage } from "./checkpoint.ts";
import { type Endpoint, formatEndpoint } from "./endpoint.ts";
import type { OpenSockets } from "./open-sockets.ts";
import type { ProxyOptions } from "./options.ts";
import type { Upstream, UpstreamProxy } from "./upstream.ts";

/** How long one address has before the next is tried as well, as in Happy Eyeballs. */
const HEAD_START_MS = 250;

/** Opens every outgoing connection. */
export class Dialler {
  upstream: Upstream | undefined;
  readonly #options: ProxyOptions;
  readonly #sockets: OpenSockets;

  constructor(options: ProxyOptions, sockets: OpenSockets) {
    this.#options = options;
    this.#sockets = sockets;
  }

  /** A stream of bytes to the destination. With `onread`, it stays paused until it is piped. */
  open(passage: Passage, onread?: OnReadOpts): Promise<Socket> {
    const proxy = this.upstream?.(passage.request, false);
    return proxy ? this.#tunnelThrough(proxy, passage.request) : this.openDirect(passage, onread);
  }

  async openDirect({ request, addresses }: Passage, onread?: OnReadOpts): Promise<Socket> {
    if (addresses.length === 0) throw new Error("the name does not resolve");
    return this.#race(addresses, request.port, onread);
  }

  async openSecure(passage: Passage): Promise<Socket> {
    return this.#secure(await this.open(passage), passage.request.host);
  }

  async openProxy({ host, port, isSecure }: UpstreamProxy): Promise<Socket> {
    const socket = await this.#race([host], port);
    return isSecure ? this.#secure(socket, host) : socket;
  }

  #race(hosts: string[], port: number, onread?: OnReadOpts): Promise<Socket> {
    const { dial = connect } = this.#options;
    const waiting = [...hosts];
    const attempts = new Set<Socket>();
    let timer: NodeJS.Timeout | undefined;
    return new Promise((resolve, reject) => {
      const tryNext = () => {
        clearTimeout(timer);
        const host = waiting.shift();
        if (host === undefined) return;
        if (waiting.length > 0) timer = setTimeout(tryNext, HEAD_START_MS);
        attempt(host).catch((error) => {
          if (waiting.length > 0) tryNext();
          else if (attempts.size === 0) reject(error);
        });
      };
      const attempt = async (host: string) => {
        const socket = this.#sockets.add(dial({ host, port, onread, noDelay: true, keepAlive: true }));
        if (onread) socket.pause();
        attempts.add(socket);
        try {
          if (socket.connecting || socket.destroyed) await this.#sockets.expect(socket, "connect");
        } finally {
          attempts.delete(socket);
        }
        waiting.length = 0;
        clearTimeout(timer);
        resolve(socket);
        for (const loser of attempts) loser.destroy();
      };
      tryNext();
    });
  }

  async #secure(socket: Socket, host: string): Promise<Socket> {
    const servername = isIP(host) ? undefined : host;
    // Stated, so that NODE_TLS_REJECT_UNAUTHORIZED cannot turn it off.
    const verified = { rejectUnauthorized: true, ca: this.#options.ca };
    const secure = this.#sockets.add(connectTls({ socket, host, servername, ...verified }));
    await this.#sockets.expect(secure, "secureConnect");
    return secure;
  }

  async #tunnelThrough(proxy: UpstreamProxy, destination: Endpoint): Promise<Socket> {
    const socket = await this.openProxy(proxy);
    const path = formatEndpoint(destination);
    const headers = ["Host", path, ...proxy.headers];
    const request = httpRequest({ method: "CONNECT", path, headers, createConnection: () => socket }).end();
    const [{ statusCode }, , head] = await this.#sockets.inTime(socket, once(request, "connect"));
    if (statusCode < 200 || statusCode > 299) {
      socket.destroy();
      throw new Error(`the upstream proxy answered ${statusCode}`);
    }
    if (head.length > 0) socket.unshift(head);
    return socket;
  }
}
