import type { Generated, NormalizedConfig, Notice, Project } from "@bylaw/core";
import type { Context } from "./paths.ts";

/** Users report AGENTS.md whole at 15,309 bytes, and cut at 19,908. */
const SAFE_BYTES = 15_000;

/** The switches of `read_config_from`, and the places of other targets for which each is turned off. */
const SWITCHES = { claude: [".claude", ".mcp.json"], copilot: [".github"], cursor: [".cursor"], vscode: [".github"] };

export interface Survey {
  /** The hand-written bytes in the root's AGENTS.md. */
  rootBytes: number;
  /** Does CLAUDE.md have hand-written text that AGENTS.md lacks? */
  hasClaudeText: boolean;
  hasOldRules: boolean;
}

export function survey(project: Project): Survey {
  const shared = project.readHandWritten("AGENTS.md") ?? "";
  const claude = (project.readHandWritten("CLAUDE.md") ?? "").replace(/^@(\.\/)?AGENTS\.md$/m, "").trim();
  return {
    rootBytes: new TextEncoder().encode(shared).length,
    hasClaudeText: !shared.includes(claude),
    hasOldRules: project.listFiles(".windsurf/rules").length > 0,
  };
}

/** Sees to it that each instruction arrives, and only once. */
export function instructions(config: NormalizedConfig, context: Context): Generated {
  const { paths, survey, neighbours, sharedInstructions } = context;
  const written = neighbours.flatMap(({ home, mcp }) => [home, mcp]);
  const off = Object.entries(SWITCHES)
    .filter(([name]) => Object(config.native.read_config_from)[name] === undefined)
    .flatMap(([name, places]) => (places.some((place) => written.includes(place)) ? name : []));

  const notices: Notice[] = [];
  const warn = (code: string, path: string, message: string, hint: string) =>
    notices.push({ code, level: "warning", path, message, hint });
  const hint = 'Move it into .bylaw/rules/ with "bylaw import".';
  if (off.includes("claude") && survey.hasClaudeText) {
    const message = `the hand-written text here does not reach Windsurf, because ${paths.settings} turns Claude Code's files off`;
    warn("hidden-instructions", "CLAUDE.md", message, hint);
  }
  if (config.rules.length > 0 && survey.hasOldRules) {
    warn(
      "hidden-instructions",
      ".windsurf/rules",
      `Windsurf may pass over this folder once ${paths.home}/rules exists`,
      hint,
    );
  }
  const generated = sharedInstructions[paths.shared.instructions] ?? 0;
  if (generated > 0 && generated + survey.rootBytes > SAFE_BYTES) {
    const message = "Windsurf is reported to cut this file off somewhere past 15 KB";
    warn("truncated", paths.shared.instructions, message, "Give some rules globs to shrink the file.");
  }

  const entries = off.map((name) => ({ key: ["read_config_from", name], value: false, source: ".bylaw/bylaw.yaml" }));
  return { files: [{ kind: "entries", type: "settings", format: "json", path: paths.settings, entries }], notices };
}
