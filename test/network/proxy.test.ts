import { hash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, createServer, Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ask, client, head, listening, origin, PUBLIC, proxyWith } from "./loopback.ts";

const SITE = { allow: ["**.site.test"], deny: ["bad.site.test"] };
const WEBSOCKET = ["Connection: Upgrade", "Upgrade: websocket"];
const SOON = { timeout: 10_000 };

const echoServer = () => listening(createServer({ allowHalfOpen: true }, (socket) => socket.pipe(socket)));
const socksRequest = (name, port) =>
  Buffer.from([5, 1, 0, 5, 1, 0, 3, name.length, ...Buffer.from(name), port >> 8, port & 255]);
const expectNoSockets = (proxy) => expect.poll(() => proxy.sockets, SOON).toBe(0);

describe("decisions", () => {
  test("each kind of block has its header, and nothing blocked is resolved or dialled", async () => {
    const proxy = await proxyWith({ ...SITE, mode: "limited" });
    for (const [line, error, ...headers] of [
      ["GET http://other.test/", "allowlist"],
      ["GET http://site.test@other.test/", "allowlist"],
      ["GET http://other.test/", "allowlist", "Host: site.test"],
      ["CONNECT other.test:443", "allowlist"],
      ["GET http://BAD.site.test./", "denylist"],
      ["POST http://site.test/", "method-policy"],
      ["CONNECT site.test:443", "method-policy"],
      ["GET http://site.test/", "method-policy", ...WEBSOCKET],
      ["GET http://0x7f.1/", "policy"],
      ["CONNECT [::ffff:10.0.0.1]:443", "policy"],
    ]) {
      expect(await ask(proxy, line, ...headers), line).toBe(`403 blocked-by-${error}`);
    }
    expect(await client(proxy.socks, socksRequest("site.test", 443)).whenClosed).toMatch("\x05\x00\x05\x02");
    expect([...proxy.resolved, ...proxy.dialled]).toEqual([]);
  });

  test("a name is blocked if any of its addresses is local or denied", async () => {
    const answers = {
      "a.site.test": ["203.0.113.8", "10.0.0.1"],
      "b.site.test": ["::ffff:a9fe:a9fe"],
      "site.test": [PUBLIC],
    };
    const proxy = await proxyWith({ ...SITE, deny: [PUBLIC] }, { resolve: (name) => answers[name] });
    expect(await ask(proxy, "GET http://a.site.test/")).toBe("403 blocked-by-policy");
    expect(await ask(proxy, "CONNECT b.site.test:443")).toBe("403 blocked-by-policy");
    expect(await ask(proxy, "CONNECT site.test:443")).toBe("403 blocked-by-denylist");
    expect(await ask(proxy, "GET http://unknown.site.test/")).toBe("502 upstream-failed");
    expect(proxy.dialled).toEqual([]);
  });

  test.each(["GET http://site.test:PORT/", "CONNECT site.test:PORT"])(
    "%s dials the address it checked",
    async (form) => {
      const line = form.replace("PORT", (await origin()).port);
      const answers = [[PUBLIC], ["127.0.0.1"]];
      const proxy = await proxyWith(SITE, { resolve: () => answers.shift() });
      expect([await ask(proxy, line), await ask(proxy, line)]).toEqual(["200", "403 blocked-by-policy"]);
      expect(proxy.dialled).toEqual([PUBLIC]);
    },
  );

  test("an address that does not answer gives way to the next", async () => {
    const { port } = await origin();
    const silent = Object.assign(new Socket(), { connecting: true });
    const dial = (target) => (target.host === PUBLIC ? connect({ ...target, host: "127.0.0.1" }) : silent);
    const proxy = await proxyWith(SITE, { resolve: () => ["2001:db8::1", PUBLIC], dial });
    expect(await ask(proxy, `GET http://site.test:${port}/`)).toBe("200");
    expect(silent.destroyed).toBe(true);
  });

  test("decide can allow only what merely missed the allow list", async () => {
    const { port } = await origin();
    const asked = [];
    const decide = async ({ host }) => {
      asked.push(host);
      if (host === "throws.test") throw new Error("no");
      return host === "no.test" ? "deny" : true;
    };
    const resolve = (name) => [name === "inner.test" ? "10.0.0.1" : PUBLIC];
    const proxy = await proxyWith({ ...SITE, mode: "limited" }, { decide, resolve });
    const get = (host, method = "GET") => ask(proxy, `${method} http://${host}:${port}/`);
    expect(await get("other.test")).toBe("200");
    expect(await get("no.test")).toBe("403 blocked-by-allowlist");
    expect(await get("throws.test")).toBe("403 blocked-by-allowlist");
    expect(await get("inner.test")).toBe("403 blocked-by-policy");
    expect(await get("bad.site.test")).toBe("403 blocked-by-denylist");
    expect(await get("localhost")).toBe("403 blocked-by-policy");
    expect(await get("other.test", "POST")).toBe("403 blocked-by-method-policy");
    expect(asked).toEqual(["other.test", "no.test", "throws.test", "inner.test"]);
    expect(proxy.events[0]).toMatchObject({ decision: "allow", source: "decide" });
  });

  test("an event has no path, query or header", async () => {
    const proxy = await proxyWith(SITE);
    await ask(proxy, "PUT http://me:secret@bad.site.test:81/secret?secret", "Cookie: secret");
    expect(proxy.events).toEqual([
      {
        timestamp: expect.stringMatching(/^\d{4}-.*Z$/),
        ...{ decision: "deny", source: "policy", reason: "denied", entry: "bad.site.test", protocol: "http" },
        ...{ "server.address": "bad.site.test", "server.port": 81, method: "PUT", "http.request.method": "PUT" },
      },
    ]);
  });

  test("a new policy cuts the tunnels that it forbids, and an invalid one changes nothing", async () => {
    const [port, proxy] = [await echoServer(), await proxyWith(SITE)];
    const [kept, cut] = ["a", "b"].map((name) => client(proxy.http, head(`CONNECT ${name}.site.test:${port}`)));
    await Promise.all([once(kept, "data"), once(cut, "data")]);
    await expect(proxy.setPolicy({ allow: ["*"] })).rejects.toThrow("every host");
    expect(proxy.policy).toEqual(SITE);
    await proxy.setPolicy({ allow: ["a.site.test"] });
    await cut.whenClosed;
    kept.write("still here");
    await expect.poll(() => kept.received, SOON).toContain("still here");
  });
});

describe("HTTP", () => {
  test("a request keeps its path, body and headers, but not those for the proxy or another host", async () => {
    const cookies = (_, response) => response.writeHead(201, ["Set-Cookie", "a=1", "Set-Cookie", "b=2"]).end("made");
    const [{ port, seen }, proxy] = [await origin({ handle: cookies }), await proxyWith(SITE)];
    const headers = [
      "Host: other.test",
      "Proxy-Authorization: x",
      "Connection: close, x-hop, content-length",
      "X-Hop: 1",
    ];
    const request = `${head(`POST http://site.test:${port}/a/../%2e?q={}`, ...headers, "X-Own: 1", "Content-Length: 2")}hi`;
    expect(await client(proxy.http, request).whenClosed).toMatch(/^HTTP\/1.1 201 .*a=1\r\nSet-Cookie: b=2.*made/s);
    const kept = { host: `site.test:${port}`, "x-own": "1", "content-length": "2", connection: "keep-alive" };
    expect(seen).toEqual([{ method: "POST", url: "/a/../%2e?q={}", body: "hi", headers: kept }]);
  });

  test("the body of a GET stays a body, and each request on a connection is judged", async () => {
    const [{ port, seen }, proxy] = [await origin(), await proxyWith({ ...SITE, mode: "limited" })];
    const inner = head("POST /inner", "Host: site.test");
    const chunked = `${inner.length.toString(16)}\r\n${inner}\r\n0\r\n\r\n`;
    const first = head(`GET http://site.test:${port}/`, "Transfer-Encoding: chunked") + chunked;
    const answer = await client(proxy.http, first + head("GET http://other.test/", "Connection: close")).whenClosed;
    expect(answer.match(/HTTP\/1.1 \d+/g)).toEqual(["HTTP/1.1 200", "HTTP/1.1 403"]);
    expect(seen).toMatchObject([{ method: "GET", body: inner }]);
  });

  test("a stream's headers and events arrive as they are sent", async () => {
    const streams = [];
    const handle = (_, response) => {
      streams.push(response);
      response.flushHeaders();
    };
    const [{ port }, proxy] = [await origin({ handle }), await proxyWith(SITE)];
    const socket = client(proxy.http, head(`GET http://site.test:${port}/`));
    await once(socket, "data");
    streams[0].write("event");
    await expect.poll(() => socket.received, SOON).toContain("event");
    socket.destroy();
    await expectNoSockets(proxy);
  });

  test("a WebSocket is passed on, a refused one is closed, and another upgrade is declined", async () => {
    const [{ server, port, seen }, proxy] = [await origin(), await proxyWith(SITE)];
    server.on("upgrade", ({ url }, socket) => {
      if (url === "/no") return socket.write("HTTP/1.1 401 No\r\nContent-Length: 2\r\n\r\nno");
      socket.write(`HTTP/1.1 101 Switching\r\n${WEBSOCKET.join("\r\n")}\r\n\r\nhello `);
      socket.pipe(socket);
    });
    const open = (path) => client(proxy.http, `${head(`GET ws://site.test:${port}${path}`, ...WEBSOCKET)}ping`);
    const socket = open("/yes");
    await expect.poll(() => socket.received, SOON).toMatch(/^HTTP\/1.1 101.*hello ping$/s);
    expect(await open("/no").whenClosed).toMatch(/^HTTP\/1.1 401.*\r\nno$/s);

    const offer = ["Connection: Upgrade, close", "Upgrade: h2c", "Content-Length: 2"];
    expect(await client(proxy.http, `${head(`PUT http://site.test:${port}/`, ...offer)}hi`).whenClosed).toMatch(
      "got PUT",
    );
    expect(seen).toMatchObject([{ body: "hi" }]);
  });
});

describe("tunnels", () => {
  test.each(["http", "socks"])("%s: a slow reader that has finished sending gets every byte", async (kind) => {
    const [port, proxy] = [await echoServer(), await proxyWith(SITE)];
    const payload = randomBytes(24 * 2 ** 20);
    const opening = kind === "http" ? Buffer.from(head(`CONNECT site.test:${port}`)) : socksRequest("site.test", port);
    const socket = connect({ host: "127.0.0.1", port: proxy[kind].port }).end(Buffer.concat([opening, payload]));
    await sleep(200);
    const received = await buffer(socket);
    expect(received.length - payload.length).toBe(kind === "http" ? 39 : 12);
    expect(hash("sha1", received.subarray(-payload.length))).toBe(hash("sha1", payload));
    await expectNoSockets(proxy);
  });

  test("SOCKS5 takes a request byte by byte, and judges addresses of both kinds", async () => {
    const [port, proxy] = [await echoServer(), await proxyWith(SITE)];
    const socket = client(proxy.socks, "", { noDelay: true });
    for (const byte of [...socksRequest("site.test", port), 33]) await sleep(2, socket.write(Buffer.of(byte)));
    await expect.poll(() => socket.received.at(-1), SOON).toBe("!");
    for (const address of [
      [1, 10, 0, 0, 1],
      [4, ...Array(15).fill(0), 1],
    ]) {
      await client(proxy.socks, Buffer.from([5, 1, 0, 5, 1, 0, ...address, 0, 80])).whenClosed;
    }
    expect(proxy.events.map((event) => `${event.reason} ${event["server.address"]}`)).toEqual([
      "allowed site.test",
      "local-address 10.0.0.1",
      "local-address ::1",
    ]);
  });
});

describe("the proxy goes on serving, with no socket left,", () => {
  async function survives(trouble) {
    const proxy = await proxyWith(SITE, { timeoutMs: 1000 });
    await trouble(proxy);
    await expectNoSockets(proxy);
    expect(await ask(proxy, `GET http://site.test:${(await origin()).port}/`)).toBe("200");
  }

  test("after clients that stall, or never close their half", () =>
    survives(async (proxy) => {
      const closing = await listening(createServer((socket) => socket.end("bye")));
      const deaf = await listening(createServer({ allowHalfOpen: true }));
      const halfOpen = { allowHalfOpen: true };
      for (const first of [
        "",
        "GET http://site.test/ HT",
        head("CONNECT other.test:1"),
        head(`CONNECT site.test:${closing}`),
      ]) {
        client(proxy.http, first, halfOpen);
      }
      for (const first of ["", "\x05", "\x05\x01\x00\x05"]) client(proxy.socks, first, halfOpen);
      client(proxy.http, head(`CONNECT site.test:${deaf}`), halfOpen).end();
      await expect.poll(() => proxy.events.length, SOON).toBe(3);
    }));

  test("after oversize and malformed requests", () =>
    survives(async (proxy) => {
      expect(await ask(proxy, "GET http://site.test/", `X: ${"x".repeat(70_000)}`)).toBe("431");
      for (const line of ["GET /", "GET ftp://site.test/", "GET http://site.test:99999/", "CONNECT site.test", "?"]) {
        expect(await ask(proxy, line), line).toMatch(/^400/);
      }
    }));

  test("after malformed SOCKS", () =>
    survives(async (proxy) => {
      const answerTo = async (bytes) => [
        ...Buffer.from(await client(proxy.socks, Buffer.from(bytes)).end().whenClosed, "latin1"),
      ];
      expect(await answerTo([4, 1, 0, 80])).toEqual([5, 255]);
      expect(await answerTo([5, 1, 2])).toEqual([5, 255]);
      expect((await answerTo([5, 1, 0, 5, 3, 0, 1]))[3]).toBe(7);
      expect((await answerTo([5, 1, 0, 5, 1, 0, 9]))[3]).toBe(8);
      expect((await answerTo(socksRequest("", 80)))[3]).toBe(1);
      const request = [...socksRequest("site.test", 80)];
      const mangled = fc
        .tuple(fc.nat(request.length), fc.uint8Array())
        .map(([at, rest]) => [...request.slice(0, at), ...rest]);
      await Promise.all(fc.sample(mangled, { seed: 1, numRuns: 100 }).map(answerTo));
    }));

  test("after servers that die or talk nonsense", () =>
    survives(async (proxy) => {
      const saying = (words) => listening(createServer((socket) => socket.once("data", () => socket.end(words))));
      const resetting = await listening(createServer((socket) => socket.once("data", () => socket.resetAndDestroy())));
      const odd = ["", "nonsense", "HTTP/1.1 099 Low\r\n\r\n", `HTTP/1.1 101 Go\r\n${WEBSOCKET.join("\r\n")}\r\n\r\n`];
      for (const port of [resetting, ...(await Promise.all(odd.map(saying)))]) {
        expect(await ask(proxy, `GET http://site.test:${port}/`)).toBe("502 upstream-failed");
      }
      expect(await ask(proxy, `GET ws://site.test:${resetting}/`, ...WEBSOCKET)).toBe("502 upstream-failed");
      expect(await client(proxy.http, `${head(`CONNECT site.test:${resetting}`)}hi`).whenClosed).toMatch("200");
      for (const rest of ["", "garbage\r\n"]) {
        const cutOff = await saying(`HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n${rest}`);
        expect(await client(proxy.http, head(`GET http://site.test:${cutOff}/`)).whenClosed).not.toMatch(
          /\r\n0\r\n\r\n$/,
        );
      }
    }));

  test("after clients that leave while they are judged", () =>
    survives(async (proxy) => {
      const port = await listening(createServer((socket) => socket.resume()));
      for (const line of [`GET http://site.test:${port}/`, `CONNECT site.test:${port}`]) {
        const socket = client(proxy.http);
        await once(socket, "connect");
        await new Promise((sent) => socket.write(head(line), sent));
        await sleep(1);
        socket.resetAndDestroy();
      }
      await sleep(50);
    }));
});

describe("listeners", () => {
  test("stay on loopback, and say when a port is taken", async () => {
    await expect(proxyWith(SITE, { http: "0.0.0.0:0" })).rejects.toThrow("not on loopback");
    await expect(proxyWith(SITE, { socks: "[::]:0" })).rejects.toThrow("not on loopback");
    const open = { ...SITE, dangerouslyAllowNonLoopback: true };
    await expect(proxyWith(open, { admin: { listen: "0.0.0.0:0" } })).rejects.toThrow("not on loopback");
    await expect(proxyWith(SITE, { socks: await echoServer() })).rejects.toThrow("in use");
  });

  test("the admin endpoint tells anyone on loopback, and changes things only with its token", async () => {
    const proxy = await proxyWith(SITE, { admin: { listen: 0, reload: () => ({ allow: ["new.test"] }) } });
    const call = async (path, token, body = "") => {
      const post = token === undefined ? {} : { method: "POST", headers: { authorization: `Bearer ${token}` }, body };
      const response = await fetch(proxy.admin.url + path, post);
      return { status: response.status, ...(await response.json()) };
    };
    await ask(proxy, "GET http://other.test/");
    expect(await call("/health")).toMatchObject({ status: 200, ok: true });
    expect(await call("/blocked")).toMatchObject({ blocked: [{ "server.address": "other.test" }] });
    expect(await call("/mode", "wrong", '{"mode":"limited"}')).toMatchObject({ status: 401 });
    expect(await call("/reload", "")).toMatchObject({ status: 401 });
    expect(await call("/mode", proxy.admin.token, '{"mode":"other"}')).toMatchObject({ status: 400 });
    expect(await call("/policy")).toEqual({ status: 200, ...SITE });
    expect(await ask({ http: proxy.admin }, "GET /policy", "Host: page.test")).toBe("403");

    await call("/mode", proxy.admin.token, '{"mode":"limited"}');
    expect(await ask(proxy, "POST http://site.test/")).toBe("403 blocked-by-method-policy");
    expect(await call("/reload", proxy.admin.token)).toEqual({ status: 200, allow: ["new.test"] });
  });
});

describe("an upstream proxy", () => {
  test("gets what is allowed, with its credentials, except for NO_PROXY", async () => {
    const [company, { port }] = [await origin(), await origin()];
    company.server.on("connect", ({ url, headers }, socket) => {
      company.seen.push({ url, headers });
      socket.end(url.startsWith("refused") ? "HTTP/1.1 407 No\r\n\r\n" : "HTTP/1.1 200 OK\r\n\r\ngreeting");
    });
    const env = { HTTP_PROXY: `http://me:p%40ss@127.0.0.1:${company.port}`, no_proxy: "10.0.0.0/8, .own.site.test" };
    const proxy = await proxyWith({ ...SITE, upstream: true }, { env });
    expect(await ask(proxy, "GET http://site.test/a")).toBe("200");
    expect(await client(proxy.http, head("CONNECT site.test:443")).whenClosed).toMatch(/200.*greeting$/s);
    expect(await ask(proxy, "CONNECT refused.site.test:443")).toBe("502 upstream-failed");
    expect(await ask(proxy, "GET http://bad.site.test/")).toBe("403 blocked-by-denylist");
    expect(await ask(proxy, `GET http://a.own.site.test:${port}/`)).toBe("200");
    await proxy.setPolicy(SITE);
    expect(await ask(proxy, `GET http://site.test:${port}/`)).toBe("200");

    const headers = { "proxy-authorization": `Basic ${btoa("me:p@ss")}` };
    const urls = ["http://site.test/a", "site.test:443", "refused.site.test:443"];
    expect(company.seen).toMatchObject(urls.map((url) => ({ url, headers })));
  });

  test("cannot be the proxy itself", async () => {
    const port = await echoServer();
    const options = { http: port, env: { HTTPS_PROXY: `localhost:${port}` } };
    await expect(proxyWith({ upstream: true }, options)).rejects.toThrow("names this proxy itself");
  });
});
