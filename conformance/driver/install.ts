import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

export const PINNED = {
  "@anthropic-ai/claude-code": "2.1.353",
  "@openai/codex": "0.177.3",
  "@github/copilot": "1.0.102",
  "@google/gemini-cli": "0.72.0",
  // The package "cline" adds only a launcher to this binary, and takes minutes to install.
  [`@cline/cli-linux-${process.arch}`]: "3.0.76",
};

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "bylaw-conformance");

const SPECS = Object.entries(PINNED).map(([name, version]) => `${name}@${version}`);

/** The `node_modules` that holds the pinned clients. The first call on a machine downloads them. */
export function installedClients(): string {
  const folder = resolve(process.env.BYLAW_CLIENTS || join(CACHE, `clients-${Object.values(PINNED).join("-")}`));
  if (!process.env.BYLAW_CLIENTS && !existsSync(folder)) install(folder);

  for (const [name, pinned] of Object.entries(PINNED)) {
    const manifest = join(folder, "node_modules", name, "package.json");
    const found = existsSync(manifest) ? JSON.parse(readFileSync(manifest, "utf8")).version : "none";
    if (found !== pinned) throw new Error(`${folder} must hold ${name} ${pinned}, and has ${found}`);
  }
  return join(folder, "node_modules");
}

/** The folder appears whole or not at all, so a killed or a parallel install does no harm. */
function install(folder: string): void {
  mkdirSync(CACHE, { recursive: true });
  const staging = mkdtempSync(join(CACHE, "installing-"));
  try {
    const args = ["install", "--prefix", staging, "--ignore-scripts", "--no-audit", "--no-fund", ...SPECS];
    const { status, stderr, error } = spawnSync("npm", args, { cwd: staging, encoding: "utf8" });
    if (status !== 0) throw new Error(`npm could not install ${SPECS.join(", ")}:\n${error ?? stderr}`);
    if (!existsSync(folder)) renameSync(staging, folder);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
