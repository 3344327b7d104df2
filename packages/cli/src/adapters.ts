import type { Adapter } from "@bylaw/core";

/** The adapters that come with the CLI. A project's own copy of one takes its place. */
export const BUILT_IN: Record<string, () => Promise<Adapter>> = {
  claude: async () => (await import("@bylaw/adapter-claude")).default,
  codex: async () => (await import("@bylaw/adapter-codex")).default,
  cursor: async () => (await import("@bylaw/adapter-cursor")).default,
  copilot: async () => (await import("@bylaw/adapter-copilot")).default,
  "agents-md": async () => (await import("@bylaw/adapter-agents-md")).default,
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
