import { type IncomingMessage, request } from "node:http";
import type { Socket } from "node:net";
import { blocked, formatHead, hangUp, respondRaw, unreachable } from "../replies.ts";
import type { Services } from "../services.ts";
import { join } from "../tunnel.ts";
import { type Destination, omitHeaders, requestHeaders, responseHeaders } from "./messages.ts";

export async function forwardWebSocket(incoming: IncomingMessage, destination: Destination, services: Services) {
  const { checkpoint, dialler } = services;
  const { socket: client, method } = incoming;
  const { host, port, path, isSecure } = destination;
  const passage = await checkpoint.admit({ host, port, protocol: "websocket", method });
  if (passage.decision === "deny") return respondRaw(client, blocked(passage));

  let server: Socket;
  try {
    server = await (isSecure ? dialler.openSecure(passage) : dialler.open(passage));
  } catch (error) {
    return respondRaw(client, unreachable(passage, error));
  }
  const own = omitHeaders(requestHeaders(incoming, destination), ["content-length", "transfer-encoding"]);
  const headers = [...own, "Connection", "Upgrade", "Upgrade", "websocket"];
  const writeHead = ({ statusCode, statusMessage }: IncomingMessage, headers: string[]) =>
    client.write(formatHead(`HTTP/1.1 ${statusCode} ${statusMessage}`, headers), "latin1");

  const handshake = new Promise<void>((resolve, reject) => {
    request({ method, path, headers, createConnection: () => server })
      .on("error", reject)
      .on("upgrade", (answer, _, head) => {
        resolve();
        writeHead(answer, answer.rawHeaders);
        client.write(head);
        join(client, server, passage, services);
      })
      .on("response", (answer) => {
        resolve();
        // Left open, the connection would carry the client's next request here, whichever host that is for.
        writeHead(answer, [...responseHeaders(answer), "Connection", "close"]);
        answer.on("error", () => client.destroy()).on("end", () => hangUp(client));
        answer.pipe(client, { end: false });
        if (client.destroyed) server.destroy();
        else client.once("close", () => server.destroy());
      })
      .end();
  });
  await services.sockets.inTime(server, handshake).catch((error) => respondRaw(client, unreachable(passage, error)));
}
