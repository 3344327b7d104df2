import { spawn, spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

const PORT = 8080;

/** Where a client finds the mock. Each run has a network of its own, so the port is always free. */
export const MOCK_URL = `http://127.0.0.1:${PORT}`;

const BRIDGE = fileURLToPath(new URL("../programs/bridge.mjs", import.meta.url));

/** Nothing else is inherited, so no key or setting of the person who runs the suite reaches a client. */
const BARE_ENVIRONMENT = {
  PATH: `${dirname(process.execPath)}:/usr/local/bin:/usr/bin:/bin:/usr/sbin:/sbin`,
  LANG: "C.UTF-8",
  TERM: "dumb",
};

/** The arguments of `unshare` that run a command behind the bridge. */
type Enclose = (socket: string, command: string[]) => string[];

const asRoot: Enclose = (socket, command) => ["--net", process.execPath, BRIDGE, String(PORT), socket, ...command];

/**
 * Anyone else sets the network up as the root of a user namespace. The client then gets the real user's id back,
 * because Codex keeps a folder for each id and refuses one that belongs to somebody else.
 */
const asUser: Enclose = (socket, command) => {
  const ids = [`--map-user=${process.getuid?.()}`, `--map-group=${process.getgid?.()}`];
  return ["--user", "--map-root-user", ...asRoot(socket, ["unshare", "--user", ...ids, ...command])];
};

const { enclose, reason } = findWay();

/** Why no client can be run on this machine, if that is so. */
export const obstacle = reason;

function findWay(): { enclose?: Enclose; reason?: string } {
  if (process.platform !== "linux") return { reason: "network namespaces exist only on Linux" };
  let failure = "";
  for (const way of [asRoot, asUser]) {
    const options = { env: BARE_ENVIRONMENT, encoding: "utf8" } as const;
    const { status, stderr, error } = spawnSync("unshare", way("unused", ["true"]), options);
    if (status === 0) return { enclose: way };
    failure = error?.message ?? stderr.trim();
  }
  return { reason: `"unshare --net" does not work here: ${failure}` };
}

export interface Isolated {
  cwd: string;
  env: Record<string, string>;
  /** The Unix socket that `MOCK_URL` leads to. */
  socket: string;
  seconds: number;
}

/** Starts a program with loopback as its only network. */
export function startIsolated(command: string[], { cwd, env, socket, seconds }: Isolated) {
  if (!enclose) throw new Error(obstacle);
  const args = enclose(socket, command);
  return spawn("unshare", args, { cwd, env: { ...BARE_ENVIRONMENT, ...env }, timeout: seconds * 1000 });
}
