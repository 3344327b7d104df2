import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { REPOSITORY } from "../support/project.ts";

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

export const PACKAGES = readdirSync(join(REPOSITORY, "packages")).map((name) => {
  const folder = join(REPOSITORY, "packages", name);
  return { folder, shortName: name, ...manifestIn(folder) };
});

export const PNPM = `npx --yes --prefer-offline ${manifestIn(REPOSITORY).packageManager}`;

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A verdaccio on loopback. It fetches others' packages from the usual registry, and never sends it anything. */
export async function startRegistry() {
  const folder = mkdtempSync(join(tmpdir(), "bylaw-registry-"));
  const address = `127.0.0.1:${await freePort()}`;
  const own = { access: "$all", publish: "$all" };
  const usual = execSync("npm config get registry", { encoding: "utf8" }).trim();
  const config = {
    storage: "storage",
    uplinks: { usual: { url: usual } },
    packages: { "@bylaw/*": own, bylaw: own, "bylaw-adapter-*": own, "**": { access: "$all", proxy: "usual" } },
    web: { enable: false },
    log: { level: "error" },
  };
  writeFileSync(join(folder, "config.yaml"), JSON.stringify(config));
  const program = join(REPOSITORY, "node_modules/verdaccio/bin/verdaccio");
  const child = spawn(process.execPath, [program, "--config", join(folder, "config.yaml"), "--listen", address], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  const url = `http://${address}/`;
  for (let tries = 0; !(await fetch(`${url}-/ping`).catch(() => undefined))?.ok; tries++) {
    if (tries === 600 || child.exitCode !== null) throw new Error("verdaccio did not start");
    await sleep(100);
  }

  // None of the caller's npm settings or tokens apply, so no command can reach another registry.
  writeFileSync(join(folder, "npmrc"), `registry=${url}\n//${address}/:_authToken=none\naudit=false\nfund=false\n`);
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_|token/i.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    npm_config_userconfig: join(folder, "npmrc"),
    npm_config_registry: url,
    npm_config_cache: join(folder, "cache"),
    npm_config_noproxy: "127.0.0.1",
    npm_config_update_notifier: "false",
  };
  return {
    url,
    run: (command, cwd) => execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" }),
    stop() {
      child.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
