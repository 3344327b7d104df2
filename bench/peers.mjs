// Installs the tools to compare with, at pinned versions, outside the repository.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const FOLDER = process.env.BYLAW_PEERS ?? join(homedir(), ".cache", "bylaw", "peers");

/** The script or program that a package's command runs. */
function install(command, name, version) {
  const prefix = join(FOLDER, command);
  const folder = join(prefix, "node_modules", name);
  const manifest = () => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  if (!existsSync(folder) || manifest().version !== version) {
    console.error(`Installing ${name}@${version} in ${prefix}`);
    const flags = "--save-exact --ignore-scripts --no-audit --no-fund --silent";
    execSync(`npm install --prefix "${prefix}" ${flags} ${name}@${version}`, { stdio: "inherit" });
  }
  return join(folder, manifest().bin[command]);
}

export function installPeers() {
  // rulesync needs Node 22, and every tool must run on the same one.
  const isRecent = Number.parseInt(process.versions.node, 10) >= 22;
  return {
    node: isRecent ? process.execPath : install("node", `node-${process.platform}-${process.arch}`, "22.24.0"),
    ruler: install("ruler", "@intellectronica/ruler", "0.3.44"),
    rulerFolder: join(FOLDER, "ruler"),
    rulesync: install("rulesync", "rulesync", "17.0.0"),
  };
}
