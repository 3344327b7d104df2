import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { startProxy } from "../../packages/network-proxy/src/index.ts";
import { scratchFolder } from "../support/project.ts";

/** What the injected resolver gives for any name. The injected dialler leads it to loopback. */
export const PUBLIC = "203.0.113.7";

const started = new Set();

/** Starts a server on a free loopback port, for the rest of the test. */
export async function listening(server) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  started.add(port);
  onTestFinished(() => {
    started.delete(port);
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return port;
}

/** An HTTP server, or with an identity an HTTPS one, that records each request and by default says what it got. */
export async function origin({ identity, handle } = {}) {
  const seen = [];
  const listener = async (request, response) => {
    const { method, url, headers } = request;
    const body = await text(request).catch(() => "");
    seen.push({ method, url, headers, body });
    if (handle) handle(request, response);
    else response.end(`got ${method} ${url}`);
  };
  const server = identity ? createSecureServer(identity, listener) : createServer(listener);
  return { server, seen, port: await listening(server) };
}

/** A self-signed certificate for site.test and 127.0.0.1, and for localhost, which npm checks behind a proxy. */
export function createIdentity() {
  const [keyFile, file] = ["key.pem", "cert.pem"].map((name) => join(scratchFolder(), name));
  const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test".split(" ");
  const names = ["-addext", "subjectAltName=DNS:site.test,DNS:localhost,IP:127.0.0.1"];
  execFileSync("openssl", [...options, ...names, "-keyout", keyFile, "-out", file], { stdio: "ignore" });
  return { key: readFileSync(keyFile, "utf8"), cert: readFileSync(file, "utf8"), file };
}

/** A proxy that never asks a name server, and can reach only the servers that this file started. */
export async function proxyWith(policy, { resolve = () => [PUBLIC], ...options } = {}) {
  const [events, dialled, resolved] = [[], [], []];
  const proxy = await startProxy({
    policy,
    http: 0,
    socks: 0,
    env: {},
    authorityFolder: join(scratchFolder(), "authority"),
    onDecision: (event) => events.push(event),
    resolve: (name) => resolved.push(name) && resolve(name),
    dial(target) {
      dialled.push(target.host);
      if (!started.has(target.port)) throw new Error("no such server");
      return connect({ ...target, host: "127.0.0.1" });
    },
    ...options,
  });
  onTestFinished(() => proxy.close());
  return Object.assign(proxy, { events, dialled, resolved });
}

/** A socket with all that it has received so far as `received`. */
export function client({ port }, first = "", options = {}) {
  const socket = connect({ host: "127.0.0.1", port, ...options }).on("error", () => {});
  onTestFinished(() => void socket.destroy());
  socket.received = "";
  socket.on("data", (bytes) => {
    socket.received += bytes.toString("latin1");
  });
  socket.whenClosed = new Promise((resolve) => socket.on("close", () => resolve(socket.received)));
  socket.write(first);
  return socket;
}

export const head = (line, ...headers) => `${[`${line} HTTP/1.1`, ...headers].join("\r\n")}\r\n\r\n`;

/** The status of the answer to one request, and its `x-proxy-error` if it has one. */
export async function ask(proxy, line, ...headers) {
  const socket = client(proxy.http, head(line, ...headers));
  while (!socket.received.includes("\r\n\r\n")) await once(socket, "data");
  socket.destroy();
  return [socket.received.slice(9, 12), ...(/x-proxy-error: (\S+)/.exec(socket.received)?.slice(1) ?? [])].join(" ");
}

/** Runs a real program with none of this machine's variables or settings. */
export function run([program, ...args], env = {}, cwd = scratchFolder()) {
  const options = { cwd, env: { PATH: process.env.PATH, HOME: cwd, GIT_CONFIG_NOSYSTEM: "1", ...env } };
  return new Promise((resolve) => {
    execFile(program, args, options, (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }));
  });
}
