import type { Socket } from "node:net";

const ignore = () => {};

/** Every socket of one proxy, so that none can throw, wait for ever or outlive it. */
export class OpenSockets {
  readonly timeoutMs: number;
  readonly #all = new Set<Socket>();
  #isClosed = false;

  constructor(timeoutMs: number) {
    this.timeoutMs = timeoutMs;
  }

  get size(): number {
    return this.#all.size;
  }

  add<T extends Socket>(socket: T): T {
    if (this.#all.has(socket)) return socket;
    // An error is followed by "close", which is what everything acts on.
    socket.on("error", ignore);
    if (this.#isClosed || socket.destroyed) return socket.destroy();
    this.#all.add(socket);
    return socket.once("close", () => this.#all.delete(socket));
  }

  /** Waits for a step of a handshake. Rejects, with the socket closed, if that fails or takes too long. */
  inTime<T>(socket: Socket, step: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const fail = () => reject(socket.errored ?? new Error("the connection was closed"));
      const timer = setTimeout(() => socket.destroy(new Error("timed out")), this.timeoutMs).unref();
      const stopWaiting = () => {
        clearTimeout(timer);
        socket.off("close", onClose);
      };
      const onClose = () => {
        stopWaiting();
        fail();
      };
      socket.once("close", onClose);
      if (socket.destroyed) onClose();
      step.finally(stopWaiting).then(resolve, (error) => {
        socket.destroy();
        reject(error);
      });
    });
  }

  expect(socket: Socket, event: string): Promise<unknown> {
    return this.inTime(socket, new Promise((resolve) => socket.once(event, resolve)));
  }

  close(): void {
    this.#isClosed = true;
    for (const socket of this.#all) socket.destroy();
  }
}

/** Exactly this many bytes. What follows them stays in the socket. */
export function readBytes(socket: Socket, count: number): Promise<Buffer> {
  if (count === 0) return Promise.resolve(Buffer.alloc(0));
  return new Promise((resolve, reject) => {
    const settle = (bytes?: Buffer) => {
      socket.off("readable", read).off("end", settle);
      if (bytes?.length === count) resolve(bytes);
      else reject(new Error("the connection ended early"));
    };
    const read = () => {
      const bytes = socket.read(count);
      if (bytes || socket.readableEnded) settle(bytes);
    };
    socket.on("readable", read).on("end", settle);
    read();
  });
}
