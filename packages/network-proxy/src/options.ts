import type { Socket, TcpNetConnectOpts } from "node:net";
import type { Decide, DecisionEvent } from "./checkpoint.ts";
import type { Policy } from "./rules/compile-policy.ts";

export interface ProxyOptions {
  policy: Policy;
  /** Asked about a host that is on neither list. It cannot override a denial, the mode or the local-address rule. */
  decide?: Decide;
  /** Gets every decision. If it throws, the request fails, so that nothing passes unrecorded. */
  onDecision?(event: DecisionEvent): void;
  /** A port or `host:port`, by default `127.0.0.1:3128`. Port 0 takes a free one. */
  http?: number | string;
  /** The same for SOCKS5, by default `127.0.0.1:8081`. */
  socks?: number | string | false;
  /** Turns the admin endpoint on. The token is random unless given. `reload` supplies the policy for `POST /reload`. */
  admin?: { listen: number | string; token?: string; reload?(): Policy | Promise<Policy> };
  /** Where the authority for `mitm` is kept. By default `bylaw/proxy` in the user's state folder. */
  authorityFolder?: string;
  /** The authorities to verify servers against, in place of Node's. */
  ca?: string | string[];
  /** Where the upstream proxy's variables are read. By default `process.env`. */
  env?: NodeJS.ProcessEnv;
  /** How long a handshake or a connection attempt may take, and a half-closed tunnel may idle. By default 30,000. */
  timeoutMs?: number;
  /** Gives the addresses of a name, in place of the system's resolver. */
  resolve?(name: string): string[] | Promise<string[]>;
  /** Opens a connection, in place of `net.connect`. `host` is a checked address, or the upstream proxy. */
  dial?(options: TcpNetConnectOpts): Socket;
}
