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

const namespace = findNamespace();

/** Why no client can be run on this machine, if that is so. */
export const obstacle = namespace.obstacle;

/** Root needs only a network namespace. Anyone else gets the right to make one from a user namespace. */
function findNamespace(): { flags: string[]; obstacle?: string } {
  if (process.platform !== "linux") return { flags: [], obstacle: "network namespaces exist only on Linux" };
  let reason = "";
  for (const flags of [["--net"], ["--user", "--map-root-user", "--net"]]) {
    const options = { env: BARE_ENVIRONMENT, encoding: "utf8" } as const;
    const { status, stderr, error } = spawnSync("unshare", [...flags, process.execPath, BRIDGE], options);
    if (status === 0) return { flags };
    reason = error?.message ?? stderr.trim();
  }
  return { flags: [], obstacle: `"unshare --net" does not work here: ${reason}` };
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
  if (obstacle) throw new Error(obstacle);
  const args = [...namespace.flags, process.execPath, BRIDGE, String(PORT), socket, ...command];
  return spawn("unshare", args, { cwd, env: { ...BARE_ENVIRONMENT, ...env }, timeout: seconds * 1000 });
}
