import type { Socket } from "node:net";
import type { Checkpoint } from "./checkpoint.ts";
import type { Dialler } from "./dialler.ts";
import type { Endpoint } from "./endpoint.ts";
import type { OpenSockets } from "./open-sockets.ts";

/** What the handlers of all protocols share. */
export interface Services {
  checkpoint: Checkpoint;
  dialler: Dialler;
  sockets: OpenSockets;
  /** Serves the HTTP or HTTPS inside a tunnel, instead of passing it on unread. */
  intercept(client: Socket, destination: Endpoint): Promise<void>;
}
