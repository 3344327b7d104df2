import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, isAbsolute, join, relative } from "node:path";
import type { Patient } from "./patient.ts";
import { findProgram, searchPath } from "./programs.ts";
import type { Examination, Row } from "./sections.ts";

const PATIENCE_SECONDS = 5;

interface Client {
  programs: string[];
  install: string;
  /** The version that the conformance suite pins. */
  tested?: string;
}

export const CLIENTS: Record<string, Client | undefined> = {
  claude: { programs: ["claude"], install: "npm install --global @anthropic-ai/claude-code", tested: "2.1.353" },
  codex: { programs: ["codex"], install: "npm install --global @openai/codex", tested: "0.177.3" },
  copilot: { programs: ["copilot"], install: "npm install --global @github/copilot", tested: "1.0.102" },
  cursor: { programs: ["cursor-agent", "cursor"], install: "its installer, from https://cursor.com" },
  gemini: { programs: ["gemini"], install: "npm install --global @google/gemini-cli", tested: "0.72.0" },
  cline: { programs: ["cline"], install: "npm install --global cline", tested: "3.0.76" },
};

/** `npx` and `npm run` put the repository's own programs on the PATH, and those are its code. */
function foldersOutside(root: string): string[] {
  const top = repositoryOf(root) ?? root;
  // A home folder in git is not somebody else's repository.
  const inside = top === homedir() ? root : top;
  const isOutside = (way: string) => /^\.\.([\\/]|$)/.test(way) || isAbsolute(way);
  return searchPath().filter((folder) => isOutside(relative(inside, folder)));
}

export function repositoryOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : repositoryOf(dirname(folder));
}

export function findClient(id: string, root: string): string | undefined {
  return CLIENTS[id]?.programs.map((name) => findProgram(name, foldersOutside(root))).find(Boolean);
}

export async function examineClients(patient: Patient): Promise<Examination> {
  const clients = await Promise.all(
    (await patient.targets()).map(async ({ id, adapter: { name } }) => {
      const path = findClient(id, patient.root);
      return { id, name, path, version: path && (await versionOf(path, patient.root)), tested: CLIENTS[id]?.tested };
    }),
  );
  const rows = clients.map(({ id, name: label, path, version, tested }): Row => {
    const client = CLIENTS[id];
    if (!client) return { status: "off", label, detail: "Bylaw does not know its program" };
    const fix = `install it with: ${client.install}`;
    if (!path) return { status: "off", label, detail: "not on the PATH", fix: `To use it at a terminal, ${fix}` };
    if (!version) {
      const detail = `${path} gave no version within ${PATIENCE_SECONDS} seconds`;
      return { status: "warning", label, detail, fix: `If it does not start either, ${fix}` };
    }
    if (!tested || version.localeCompare(tested, "en", { numeric: true }) >= 0)
      return { status: "ok", label, detail: version };
    const detail = `${version}, which is older than the ${tested} that Bylaw is tested with`;
    return { status: "warning", label, detail, fix: `Update it, for example with: ${client.install}` };
  });
  return { rows, data: clients };
}

/** It starts outside the project, so that it reads none of the project's settings. */
function versionOf(path: string, root: string): Promise<string | undefined> {
  const shell = /\.(cmd|bat)$/i.test(path);
  const child = spawn(shell ? `"${path}"` : path, ["--version"], {
    cwd: dirname(path),
    env: { ...process.env, PATH: foldersOutside(root).join(delimiter) },
    stdio: ["ignore", "pipe", "ignore"],
    shell,
    windowsHide: true,
  });
  let output = "";
  child.stdout.on("data", (chunk) => {
    output = (output + chunk).slice(0, 4000);
  });
  return new Promise((resolve) => {
    const settle = () => {
      clearTimeout(timer);
      child.kill("SIGKILL");
      // A launcher's own child may still hold the pipe.
      child.stdout.destroy();
      resolve(/\d+\.\d+\.\d+/.exec(output)?.[0]);
    };
    const timer = setTimeout(settle, PATIENCE_SECONDS * 1000);
    child.on("close", settle).on("error", settle);
  });
}
