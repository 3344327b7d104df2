import { hintFor, type Kind } from "@bylaw/core";
import { refuse } from "./outcome.ts";

export const HEADINGS: Record<Kind, string> = {
  rule: "Rules",
  skill: "Skills",
  agent: "Subagents",
  command: "Commands",
  hook: "Hooks",
  policy: "Policies",
  mcp: "MCP servers",
};

const KINDS = Object.keys(HEADINGS) as Kind[];
const OTHER_WORDS: Partial<Record<Kind, string[]>> = {
  agent: ["subagent", "subagents"],
  policy: ["policies"],
  mcp: ["server", "servers"],
};

export function findKind(word: string): Kind | undefined {
  return KINDS.find((kind) => [kind, `${kind}s`, ...(OTHER_WORDS[kind] ?? [])].includes(word.toLowerCase()));
}

export function kindOf(word: string): Kind {
  return findKind(word) ?? refuse("usage", `"${word}" is not a kind`, hintFor(word, KINDS));
}

/** People also give the file's name. */
export const nameOf = (given: string) => given.replaceAll("\\", "/").replace(/\.(md|ya?ml|rules)$|\/$/, "");
