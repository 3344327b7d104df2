import type { Generated, NormalizedConfig, Notice, Project } from "@bylaw/core";
import type { Context } from "./paths.ts";

export interface Survey {
  /** Hand-written AGENTS.md files that Claude Code reads for as long as there is no CLAUDE.md. */
  fallbacks: string[];
  /** A CLAUDE.md that is, or imports, AGENTS.md. */
  bridge?: string;
  hasInvalidSettings: boolean;
}

export function survey(project: Project): Survey {
  const textOf = (path: string) =>
    project
      .readHandWritten(path)
      ?.replace(/<!--[\s\S]*?-->/g, "")
      .trim() ?? "";
  const claudeFiles = ["CLAUDE.md", ".claude/CLAUDE.md"];
  const importsAgents = (path: string) =>
    /(^|\s)@(\.\.?\/)?AGENTS\.md\b/.test(textOf(path).replace(/(`+)[\s\S]*?\1/g, ""));
  const isAgents = (path: string) => project.realPath(path) === project.realPath("AGENTS.md");
  return {
    fallbacks: claudeFiles.some(textOf) ? [] : ["AGENTS.md", ...project.findNested("AGENTS.md")].filter(textOf),
    bridge: claudeFiles.find((path) => isAgents(path) || importsAgents(path)),
    hasInvalidSettings: !isStrictJson(project.readHandWritten(".claude/settings.json") || "{}"),
  };
}

function isStrictJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** With no CLAUDE.md, Claude Code reads AGENTS.md, and would get the always-on rules there a second time. */
export function instructions(_: NormalizedConfig, { paths, survey, sharedInstructions }: Context): Generated {
  const notices: Notice[] = [];
  const warn = (code: string, path: string, message: string, hint: string) =>
    notices.push({ code, level: "warning", path, message, hint });
  if (survey.hasInvalidSettings) {
    const message = "Claude Code ignores this whole file while it has a comment or a trailing comma";
    warn("ignored-settings", ".claude/settings.json", message, "Make it plain JSON.");
  }
  if (!sharedInstructions["AGENTS.md"]) return { files: [], notices };

  const path = `${paths.home}/CLAUDE.md`;
  for (const fallback of survey.fallbacks) {
    const message = `the hand-written text here does not reach Claude Code, because ${path} turns AGENTS.md off`;
    warn("hidden-instructions", fallback, message, "Move it into .bylaw/rules/, and every agent gets it.");
  }
  if (survey.bridge) {
    const message = "this brings in AGENTS.md, so Claude Code gets the always-on rules twice";
    warn(
      "loaded-twice",
      survey.bridge,
      message,
      "Move the hand-written text into .bylaw/rules/, then remove the link or import.",
    );
  }
  if (survey.bridge === path) return { files: [], notices };
  const content = `This project's rules are in \`${paths.home}/rules/\`.`;
  return { files: [{ kind: "block", type: "rules", path, source: ".bylaw/rules", content }], notices };
}
