import type { Socket } from "node:net";
import { TLSSocket } from "node:tls";
import { type OpenSockets, readBytes } from "../open-sockets.ts";
import type { Authority } from "./authority.ts";

const TLS_HANDSHAKE = 0x16;

/** The clear text of a tunnel. Some clients send plain HTTP through one too. */
export async function openTunnel(client: Socket, host: string, authority: Authority, sockets: OpenSockets) {
  const secureContext = await authority.contextFor(host);
  const first = await sockets.inTime(client, readBytes(client, 1));
  client.unshift(first);
  if (first[0] !== TLS_HANDSHAKE) return { socket: client, isSecure: false };

  const socket = sockets.add(new TLSSocket(client, { isServer: true, secureContext, ALPNProtocols: ["http/1.1"] }));
  await sockets.expect(socket, "secure");
  return { socket, isSecure: true };
}
