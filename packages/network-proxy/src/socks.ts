import type { Socket } from "node:net";
import type { Endpoint } from "./endpoint.ts";
import { readBytes } from "./open-sockets.ts";
import { hangUp } from "./replies.ts";
import { normalizeHost } from "./rules/hosts.ts";
import type { Services } from "./services.ts";
import { type Answers, tunnel } from "./tunnel.ts";

// The numbers are those of RFC 1928.
const VERSION = 5;
const AUTHENTICATION = { none: 0, unacceptable: 0xff };
const CONNECT = 1;
const ADDRESS = { ipv4: 1, name: 3, ipv6: 4 };
const STATUS = { opened: 0, failed: 1, blocked: 2, unreachable: 4, refused: 5, badCommand: 7, badAddress: 8 };

const reply = (status: number) => Uint8Array.of(VERSION, status, 0, ADDRESS.ipv4, 0, 0, 0, 0, 0, 0);

export async function serveSocks(client: Socket, services: Services): Promise<void> {
  const outcome = await services.sockets.inTime(client, negotiate(client));
  if (outcome instanceof Uint8Array) return hangUp(client, outcome);
  const answers: Answers = {
    opened: () => client.write(reply(STATUS.opened)),
    blocked: () => hangUp(client, reply(STATUS.blocked)),
    failed: (_, error) =>
      hangUp(client, reply(Object(error).code === "ECONNREFUSED" ? STATUS.refused : STATUS.unreachable)),
  };
  await tunnel(client, { ...outcome, protocol: "socks5" }, answers, services);
}

/** The destination, or the bytes with which to refuse. */
async function negotiate(client: Socket): Promise<Endpoint | Uint8Array> {
  const [version, methods = 0] = await readBytes(client, 2);
  if (version !== VERSION || !(await readBytes(client, methods)).includes(AUTHENTICATION.none)) {
    return Uint8Array.of(VERSION, AUTHENTICATION.unacceptable);
  }
  client.write(Uint8Array.of(VERSION, AUTHENTICATION.none));

  const [again, command, , addressType] = await readBytes(client, 4);
  if (again !== VERSION) return reply(STATUS.failed);
  if (command !== CONNECT) return reply(STATUS.badCommand);
  const written = await readHost(client, addressType);
  if (written === undefined) return reply(STATUS.badAddress);
  const port = (await readBytes(client, 2)).readUInt16BE();
  const host = normalizeHost(written);
  return host ? { host, port } : reply(STATUS.failed);
}

async function readHost(client: Socket, type: number | undefined): Promise<string | undefined> {
  if (type === ADDRESS.ipv4) return (await readBytes(client, 4)).join(".");
  if (type === ADDRESS.ipv6) return (await readBytes(client, 16)).toString("hex").match(/.{4}/g)?.join(":");
  if (type !== ADDRESS.name) return undefined;
  const [length = 0] = await readBytes(client, 1);
  return (await readBytes(client, length)).toString();
}
