// Measures `bylaw proxy` beside a direct connection and tinyproxy, on loopback. Usage: node bench/proxy.mjs [ROUNDS]
// It needs Linux, curl, and Debian's wrk and tinyproxy-bin. A round takes about 20 seconds.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describeRun, printTable } from "./measure.mjs";

const rounds = Number(process.argv[2] ?? 3);
const [CONNECTIONS, SECONDS, TUNNELS, MEBIBYTES] = [50, 2, 1000, 1024];
const folder = mkdtempSync(join(tmpdir(), "bylaw-bench-"));
const env = { PATH: process.env.PATH, HOME: folder };
const children = [];
process.on("exit", () => {
  for (const child of children) child.kill();
  rmSync(folder, { recursive: true, force: true });
});

const run = async (program, args) => (await promisify(execFile)(program, args, { env, timeout: 60_000 })).stdout;

async function listen(server) {
  await once(server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
  return server.address().port;
}

const [page, mebibyte] = [Buffer.alloc(1024, "x"), Buffer.alloc(2 ** 20, "x")];
const origin = await listen(
  createHttpServer(async ({ url }, response) => {
    if (url !== "/large") return response.end(page);
    response.setHeader("content-length", MEBIBYTES * 2 ** 20);
    for (let sent = 0; sent < MEBIBYTES; sent++) if (!response.write(mebibyte)) await once(response, "drain");
    response.end();
  }),
);
const echo = await listen(createServer((socket) => socket.on("error", () => {}).pipe(socket)));

async function startBylaw(patterns) {
  const root = join(folder, String(patterns));
  const hosts = (name) => Array.from({ length: patterns / 2 }, (_, n) => `${["", "*.", "**."][n % 3]}${name}${n}.test`);
  const network = { allow: [...hosts("good").slice(1), "127.0.0.1"], deny: hosts("bad") };
  mkdirSync(join(root, ".bylaw"), { recursive: true });
  writeFileSync(join(root, ".bylaw/bylaw.yaml"), JSON.stringify({ version: 1, targets: ["codex"], network }, null, 2));
  const cli = fileURLToPath(new URL("../packages/cli/bin/bylaw.js", import.meta.url));
  const child = spawn(process.execPath, [cli, "proxy", "--http=0", "--socks=0", "--json"], { cwd: root, env });
  children.push(child);
  const [line] = await once(child.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  return { pid: child.pid, port: Number(new URL(JSON.parse(line).http).port) };
}

async function startTinyproxy() {
  const placeholder = createServer();
  const port = await listen(placeholder);
  await once(placeholder.close(), "close");
  const config = join(folder, "tinyproxy.conf");
  writeFileSync(config, `Port ${port}\nListen 127.0.0.1\nMaxClients 2000\nTimeout 60\nLogLevel Critical\n`);
  const child = spawn("tinyproxy", ["-d", "-c", config], { env, stdio: "ignore" });
  children.push(child);
  await sleep(500);
  return { pid: child.pid, port };
}

function cpuSeconds(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

const peakMegabytes = (pid) => (/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1] * 1024) / 1e6;

async function requests({ pid, port }, headers = []) {
  const script = join(folder, "request.lua");
  writeFileSync(script, `wrk.path = "${pid ? `http://127.0.0.1:${origin}` : ""}/"`);
  const before = pid && cpuSeconds(pid);
  const args = ["-t1", `-c${CONNECTIONS}`, `-d${SECONDS}s`, "-s", script, ...headers, `http://127.0.0.1:${port}`];
  const report = await run("wrk", args);
  if (report.includes("Non-2xx")) throw new Error(`Some requests failed:\n${report}`);
  const [count, rate] = [/(\d+) requests in/, /Requests\/sec:\s*([\d.]+)/].map((form) => Number(form.exec(report)[1]));
  return { rate, microseconds: pid && ((cpuSeconds(pid) - before) / count) * 1e6 };
}

async function download({ pid, port }, tunnel = ["--proxytunnel"]) {
  const via = pid ? ["--proxy", `http://127.0.0.1:${port}`, ...tunnel] : [];
  const before = pid && cpuSeconds(pid);
  const speed = await run("curl", [
    "-fsS",
    "-o/dev/null",
    "-w%{speed_download}",
    ...via,
    `http://127.0.0.1:${origin}/large`,
  ]);
  return { speed: speed / 1e6, seconds: pid && cpuSeconds(pid) - before };
}

async function openTunnel({ port }) {
  const socket = connect(port, "127.0.0.1");
  socket.write(`CONNECT 127.0.0.1:${echo} HTTP/1.1\r\n\r\n`);
  const [answer] = await once(socket, "data");
  if (!answer.includes(" 200 ")) throw new Error(`A tunnel was refused: ${answer}`);
  socket.write(page);
  await once(socket, "data");
  return socket;
}

const contenders = {
  Direct: { port: origin },
  tinyproxy: await startTinyproxy(),
  "Bylaw, 10 patterns": await startBylaw(10),
  "Bylaw, 10,000 patterns": await startBylaw(10_000),
};
const samples = Object.values(contenders).map(() => []);
for (const contender of Object.values(contenders).slice(2)) await requests(contender);
for (let round = 0; round < rounds; round++) {
  for (const [index, contender] of Object.values(contenders).entries()) {
    const kept = await requests(contender);
    const { rate: closing } = await requests(contender, ["-H", "Connection: close"]);
    samples[index].push({ ...kept, closing, ...(await download(contender)) });
  }
}
const medianOf = (all, key) => all.map((sample) => sample[key]).sort((a, b) => a - b)[all.length >> 1];
const results = samples.map((all) => Object.fromEntries(Object.keys(all[0]).map((key) => [key, medianOf(all, key)])));

const fresh = await startBylaw(10);
const tunnels = await Promise.all(Array.from({ length: TUNNELS }, () => openTunnel(fresh)));
await download(fresh);
await download(fresh, []);
if (tunnels.some(({ destroyed }) => destroyed)) throw new Error("A tunnel was closed.");

const whole = (value, unit = "") => (value ? Math.round(value).toLocaleString("en") + unit : "");
printTable(
  ["", "Requests/s", "CPU a request", "Requests/s, a connection each", "Tunnel", "CPU a GiB"],
  results.map(({ rate, microseconds, closing, speed, seconds }, index) => [
    Object.keys(contenders)[index],
    ...[whole(rate), whole(microseconds, " µs"), whole(closing), whole(speed, " MB/s"), whole(seconds * 1000, " ms")],
  ]),
);
const [direct, tinyproxy, few, many] = results;
const checks = [
  ["Requests ÷ tinyproxy's", few.rate / tinyproxy.rate, "at least", 1],
  ["Tunnel throughput ÷ direct", few.speed / direct.speed, "at least", 0.5],
  // Two runs of the same proxy differ by up to a tenth.
  ["CPU a request, 10,000 patterns ÷ 10", many.microseconds / few.microseconds, "at most", 1.1],
  ["Peak MB with 1,000 tunnels and 1 GiB downloads", peakMegabytes(fresh.pid), "at most", 200],
].map(([name, value, side, bound]) => [
  name,
  value.toFixed(2),
  `${side} ${bound}`,
  (side === "at least" ? value >= bound : value <= bound) ? "yes" : "no",
]);
console.log();
printTable(["Measure", "Reached", "Target", "Met"], checks);
console.log(`\n${describeRun(rounds)}`);
process.exit(checks.some((row) => row.includes("no")) ? 1 : 0);
