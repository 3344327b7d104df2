import { chmodSync, readFile, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createProject, scratchFolder } from "../support/project.ts";
import { createIdentity, origin, proxyWith, run } from "./loopback.ts";

// Real programs. They are given only 127.0.0.1, so one that passed over the proxy would still reach nothing else.

const ALLOWED = { allow: ["127.0.0.1"] };
const curl = (proxy, ...args) => run(["curl", "-sS", ...args], proxy.env);

describe.each([
  ["http", "http", "http"],
  ["connect", "https", "http"],
  ["socks5", "https", "socks"],
])("over %s", (protocol, scheme, listener) => {
  /** Serves a folder, and checks that the program works through the proxy, and not once the host is denied. */
  async function expectToWork(folder, commandFor) {
    const identity = createIdentity();
    const handle = ({ url }, response) =>
      readFile(join(folder, url.split("?")[0]), (error, bytes) => response.writeHead(error ? 404 : 200).end(bytes));
    const { port, seen } = await origin({ handle, identity: scheme === "https" && identity });
    const proxy = await proxyWith(ALLOWED);
    const via = Object.entries(proxy.env).map(([name, value]) => [
      name,
      value === proxy.http.url ? proxy[listener].url : value,
    ]);
    const trust = { CURL_CA_BUNDLE: identity.file, GIT_SSL_CAINFO: identity.file, npm_config_cafile: identity.file };
    const [env, cwd] = [{ ...Object.fromEntries(via), ...trust }, scratchFolder()];
    const command = commandFor(`${scheme}://127.0.0.1:${port}`);

    const result = await run(command, env, cwd);
    expect(result, result.stderr).toMatchObject({ status: 0 });
    expect(new Set(proxy.events.map((event) => `${event.decision} ${event.protocol}`))).toEqual(
      new Set([`allow ${protocol}`]),
    );

    await proxy.setPolicy({ ...ALLOWED, deny: ["127.0.0.1"] });
    seen.length = 0;
    expect((await run(command, env)).status).not.toBe(0);
    expect([proxy.events.at(-1).reason, ...seen]).toEqual(["denied"]);
    return { ...result, read: (path) => readFileSync(join(cwd, path), "utf8") };
  }

  test("curl downloads", async () => {
    const { root } = createProject({ "file.txt": "content" });
    expect((await expectToWork(root, (url) => ["curl", "-fsS", `${url}/file.txt`])).stdout).toBe("content");
  });

  test("git clones", async () => {
    const project = createProject({ "file.txt": "content" }).commit();
    project.git("update-server-info");
    const { read } = await expectToWork(project.root, (url) => ["git", "clone", `${url}/.git`, "copy"]);
    expect(read("copy/file.txt")).toBe("content");
  });

  test("npm installs", async () => {
    const manifest = { name: "sample", version: "1.0.0" };
    const project = createProject({ "package/package.json": JSON.stringify(manifest) });
    await run(["tar", "-czf", "sample.tgz", "package"], {}, project.root);
    const { read } = await expectToWork(project.root, (url) => {
      const versions = { "1.0.0": { ...manifest, dist: { tarball: `${url}/sample.tgz` } } };
      project.write({ sample: JSON.stringify({ name: "sample", "dist-tags": { latest: "1.0.0" }, versions }) });
      const quiet = ["--no-audit", "--no-update-notifier", "--fetch-retries=0"];
      return ["npm", "install", "sample", "--prefix=.", `--registry=${url}`, ...quiet];
    });
    expect(JSON.parse(read("node_modules/sample/package.json"))).toEqual(manifest);
  });
});

describe("with mitm", () => {
  const LIMITED = { allow: ["127.0.0.1", "*.test"], mode: "limited", mitm: true };

  test("the method is checked inside CONNECT and SOCKS5, for HTTPS and plain HTTP", async () => {
    const identity = createIdentity();
    const [secure, plain] = [await origin({ identity }), await origin()];
    const proxy = await proxyWith(LIMITED, { ca: identity.cert });
    for (const via of [proxy.http.url, proxy.socks.url]) {
      for (const url of [
        `https://site.test:${secure.port}/a`,
        `https://127.0.0.1:${secure.port}/a`,
        `http://site.test:${plain.port}/a`,
      ]) {
        const tunnel = ["--proxy", via, "--proxytunnel", url];
        expect(await curl(proxy, ...tunnel, "-H", "Host: other.test")).toMatchObject({ stdout: "got GET /a" });
        expect((await curl(proxy, ...tunnel, "-id", "x")).stdout).toContain("x-proxy-error: blocked-by-method-policy");
      }
    }
    const seen = [...secure.seen, ...plain.seen].map(
      ({ method, headers }) => `${method} ${headers.host.split(":")[0]}`,
    );
    expect(new Set(seen)).toEqual(new Set(["GET site.test", "GET 127.0.0.1"]));
    // One idle connection to each origin remains, and TLS counts twice.
    await expect.poll(() => proxy.sockets, { timeout: 10_000 }).toBeLessThanOrEqual(5);
  });

  test("a server's certificate must be trusted, and be for its name", async () => {
    const identity = createIdentity();
    const { port, seen } = await origin({ identity });
    const [wary, trusting] = [await proxyWith(LIMITED), await proxyWith(LIMITED, { ca: identity.cert })];
    const get = async (proxy, host) =>
      (await curl(proxy, "--proxy", proxy.http.url, `https://${host}:${port}/`)).stdout;
    expect(await get(wary, "site.test")).toMatch(/Cannot reach.*self.signed/);
    expect(await get(trusting, "other.test")).toMatch(/Cannot reach.*does not match/);
    expect(seen).toEqual([]);
  });

  test("the authority is made once, for the user alone, and a damaged or exposed one is refused", async () => {
    const authorityFolder = join(scratchFolder(), "authority");
    const start = () => proxyWith(LIMITED, { authorityFolder });
    const [first, second] = await Promise.all([start(), start()]);
    expect(first.env.SSL_CERT_FILE).toBe(second.env.SSL_CERT_FILE);
    expect(readFileSync(first.env.SSL_CERT_FILE, "utf8")).not.toContain("PRIVATE KEY");
    const key = join(authorityFolder, "authority.key");
    expect([authorityFolder, key].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600]);
    chmodSync(key, 0o644);
    await expect(start()).rejects.toThrow("other users can read");
    chmodSync(key, 0o600);
    writeFileSync(key, "damaged");
    await expect(start()).rejects.toThrow("cannot use the local authority");
  });
});
