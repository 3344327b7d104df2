import type { Adapter } from "@bylaw/core";

let hasTaken = false;

export const hasLoadedAdapter = () => hasTaken;

async function take(module: Promise<{ default: Adapter }>): Promise<Adapter> {
  hasTaken = true;
  return (await module).default;
}

/** The adapters that come with the CLI. A project's own copy of one takes its place. */
export const BUILT_IN: Record<string, () => Promise<Adapter>> = {
  claude: () => take(import("@bylaw/adapter-claude")),
  codex: () => take(import("@bylaw/adapter-codex")),
  cursor: () => take(import("@bylaw/adapter-cursor")),
  copilot: () => take(import("@bylaw/adapter-copilot")),
  "agents-md": () => take(import("@bylaw/adapter-agents-md")),
};

/** Its files are those of most agents, so it is a target only when someone asks for it. */
export const ON_REQUEST = ["agents-md"];

/** The adapters of ours that users install themselves, and the files by which `init` tells that one is missing. */
export const SIGNS_OF_INSTALLABLE: Record<string, string[]> = {
  cline: [".cline", ".clinerules"],
  gemini: [".gemini", "GEMINI.md"],
  windsurf: [".devin", ".windsurf", ".windsurfrules"],
};

export const installable = Object.keys(SIGNS_OF_INSTALLABLE);
