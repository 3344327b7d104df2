import type { Adapter } from "@bylaw/core";

/** The adapters that come with the CLI. A project's own copy of one takes its place. */
export const BUILT_IN: Record<string, () => Promise<Adapter>> = {
  claude: async () => (await import("@bylaw/adapter-claude")).default,
  codex: async () => (await import("@bylaw/adapter-codex")).default,
  cursor: async () => (await import("@bylaw/adapter-cursor")).default,
  copilot: async () => (await import("@bylaw/adapter-copilot")).default,
  "agents-md": async () => (await import("@bylaw/adapter-agents-md")).default,
};
