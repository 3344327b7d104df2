// usage: bridge.mjs PORT SOCKET COMMAND...
// Runs inside a new network namespace: turns loopback on, leads PORT to the test's Unix SOCKET and runs COMMAND.
import { spawn, spawnSync } from "node:child_process";
import { connect, createServer } from "node:net";
import { networkInterfaces } from "node:os";
import { pipeline } from "node:stream";

const SET_FLAGS =
  "import fcntl,socket,struct; fcntl.ioctl(socket.socket(), 0x8914, struct.pack('16sH22x', b'lo', 0x49))";
const WAYS_UP = [
  ["ip", "link", "set", "lo", "up"],
  ["ifconfig", "lo", "up"],
  ["python3", "-c", SET_FLAGS],
];

function refuse(reason) {
  console.error(reason);
  process.exit(1);
}

if (Object.keys(networkInterfaces()).length > 0) refuse("this is not a new network namespace");
if (!WAYS_UP.some(([program, ...args]) => spawnSync(program, args).status === 0)) {
  refuse("turning loopback on needs ip, ifconfig or python3");
}

const [port, socket, command, ...args] = process.argv.slice(2);
const server = createServer((client) => pipeline(client, connect(socket), client, () => {}));
server.listen(Number(port), "127.0.0.1", () => {
  // In a group of its own, so that the servers and hooks that it started end with it.
  const child = spawn(command, args, { stdio: "inherit", detached: true });
  const finish = (code) => {
    try {
      process.kill(-child.pid, "SIGKILL");
    } catch {
      // The group is already empty.
    }
    process.exit(code ?? 1);
  };
  child.on("exit", finish);
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => finish(124));
});
