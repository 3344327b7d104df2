import type { OnReadOpts, Socket } from "node:net";

/** Joins two sockets until both are done. Either may finish sending and go on receiving. */
export function splice(client: Socket, server: Socket, timeoutMs: number): void {
  const closeBoth = () => {
    client.destroy();
    server.destroy();
  };
  if (client.destroyed || server.destroyed) {
    closeBoth();
    return;
  }
  for (const [from, to] of [
    [client, server],
    [server, client],
  ] as const) {
    // Otherwise a peer that never closes its half would hold both sockets.
    const limitIdling = () => to.setTimeout(timeoutMs);
    from.allowHalfOpen = true;
    from.on("timeout", closeBoth).once("end", limitIdling);
    from.once("close", () => (from.readableEnded && !from.errored ? to.destroySoon() : to.destroy()));
    if (from.readableEnded) limitIdling();
    from.pipe(to);
  }
}

const SMALL = 16 * 1024;
const LARGE = 1024 * 1024;
/** Caps the memory of all large buffers together. */
let largeBuffersLeft = 32;

/**
 * Sends what a server's socket reads straight to the client, through one buffer. Node's streams allocate 64 KiB for
 * each read, which costs a download more than the copying does. A tunnel gets a large buffer once it fills a small one.
 */
export function downloadInto(client: Socket, resumeServer: () => void): OnReadOpts {
  let buffer = Buffer.allocUnsafeSlow(SMALL);
  let isWaiting = false;
  const afterWrite = () => {
    if (!isWaiting || client.writableLength > 0) return;
    isWaiting = false;
    resumeServer();
  };
  return {
    buffer: () => buffer,
    callback(count, filled) {
      if (client.destroyed) return false;
      client.write(filled.subarray(0, count), afterWrite);
      if (count === SMALL && buffer.length === SMALL && largeBuffersLeft > 0) {
        largeBuffersLeft--;
        client.once("close", () => largeBuffersLeft++);
        buffer = Buffer.allocUnsafeSlow(LARGE);
      }
      // The next read would overwrite what the system has not taken yet.
      isWaiting = client.writableLength > 0;
      return !isWaiting;
    },
  };
}
