import { randomBytes } from "node:crypto";
import { createServer, type Server, type Socket } from "node:net";
import { createAdminServer } from "./admin.ts";
import { Checkpoint } from "./checkpoint.ts";
import { clientVariables } from "./client-variables.ts";
import { Dialler } from "./dialler.ts";
import type { Endpoint } from "./endpoint.ts";
import type { Origin } from "./http/messages.ts";
import { createHttpServer } from "./http/server.ts";
import { type Listener, listen, listenAddress } from "./listen.ts";
import type { Authority } from "./mitm/authority.ts";
import { openTunnel } from "./mitm/open-tunnel.ts";
import { OpenSockets } from "./open-sockets.ts";
import type { ProxyOptions } from "./options.ts";
import type { Policy } from "./rules/compile-policy.ts";
import type { Services } from "./services.ts";
import { serveSocks } from "./socks.ts";
import { readUpstream } from "./upstream.ts";

export interface RunningProxy {
  http: Listener;
  socks?: Listener;
  admin?: Listener & { token: string };
  readonly policy: Policy;
  /** The environment variables that send a program through this proxy. */
  readonly env: Record<string, string>;
  /** How many connections are open, to clients and to servers. */
  readonly sockets: number;
  /** Rejects, and keeps the old policy, if the new one is invalid. Closes the tunnels that it forbids. */
  setPolicy(policy: Policy): Promise<void>;
  close(): Promise<void>;
}

const STAYS_ON_LOOPBACK = 'Use 127.0.0.1, or set "dangerouslyAllowNonLoopback: true". The proxy has no passwords.';

/** Resolves once every listener is up. Rejects with a `ProxyError` for a bad policy or address. */
export async function startProxy(options: ProxyOptions): Promise<RunningProxy> {
  const { policy, env = process.env, admin } = options;
  const whyLoopback = policy.dangerouslyAllowNonLoopback === true ? undefined : STAYS_ON_LOOPBACK;
  const httpAt = listenAddress(options.http ?? 3128, whyLoopback);
  const socksAt = options.socks === false ? undefined : listenAddress(options.socks ?? 8081, whyLoopback);
  const adminAt = admin && listenAddress(admin.listen, "The admin endpoint is always on loopback. Use 127.0.0.1.");

  const sockets = new OpenSockets(options.timeoutMs ?? 30_000);
  const [checkpoint, dialler] = [new Checkpoint(options), new Dialler(options, sockets)];
  let authority: Authority | undefined;
  const setPolicy = async (next: Policy) => {
    const upstream = next.upstream ? readUpstream(env, httpAt) : undefined;
    // The certificate library takes longer to load than all the rest.
    if (next.mitm)
      authority ??= await (await import("./mitm/authority.ts")).openAuthority(env, options.authorityFolder);
    checkpoint.setPolicy(next);
    dialler.upstream = upstream;
  };
  await setPolicy(policy);

  const intercepted = new WeakMap<Socket, Origin>();
  const intercept = async (client: Socket, { host, port }: Endpoint) => {
    if (!authority) throw new Error("there is no authority");
    const { socket, isSecure } = await openTunnel(client, host, authority, sockets);
    intercepted.set(socket, { host, port, isSecure });
    httpServer.emit("connection", socket);
    socket.resume();
  };
  const services: Services = { checkpoint, dialler, sockets, intercept };
  const httpServer = createHttpServer(services, intercepted);
  const socksServer = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true }, (client) => {
    serveSocks(client, services).catch(() => client.destroy());
  });
  const token = admin?.token || randomBytes(24).toString("base64url");
  const countSockets = () => sockets.size;
  const adminServer = createAdminServer({ checkpoint, token, countSockets, setPolicy, reload: admin?.reload });
  for (const server of [httpServer, socksServer] as Server[]) server.on("connection", (client) => sockets.add(client));

  const close = async () => {
    const stopped = [httpServer, socksServer, adminServer].map((server) => new Promise((done) => server.close(done)));
    sockets.close();
    adminServer.closeAllConnections();
    await Promise.all(stopped);
  };
  try {
    const http = await listen(httpServer, httpAt, "http");
    // With the "h", clients leave names for the proxy to resolve, and so to check.
    const socks = socksAt && (await listen(socksServer, socksAt, "socks5h"));
    return {
      http,
      socks,
      admin: adminAt && { ...(await listen(adminServer, adminAt, "http")), token },
      get policy() {
        return checkpoint.policy;
      },
      get env() {
        return clientVariables(http.url, socks?.url, authority?.bundle);
      },
      get sockets() {
        return sockets.size;
      },
      setPolicy,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
