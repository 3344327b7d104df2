import { Findings } from "@bylaw/core/import";
import type { Migration } from "../migration.ts";

const ROOT_FILES = ["AGENTS.md", "CLAUDE.md", ".claude/CLAUDE.md", ".github/copilot-instructions.md"];
const COPILOT_HOOKS = ".github/hooks/copilot-hooks.json";
const CODEX_RULES = ".codex/rules/rulesync.rules";

/** The list by which a root file points to the other rules. */
const REFERENCES = /^Please also reference the following .*\n\n(?:(?:rules\[| +|@).*\n)+/m;
const CONVENTIONS = /^# Additional Conventions Beyond the Built-in|^As this project's AI coding tool, you must follow/;

/** rulesync copies a glob's star into the pattern, where Codex takes it for a word. Such a rule never matched. */
const RULE_WITH_STAR = /^# .*\nprefix_rule\(\n {4}pattern = .*\*.*\n(?: {4}.*\n)+\)$/gm;

/** Finds what rulesync generates besides the text of its artifacts. */
export function traceOutputs({ project, traces, outputs }: Migration): void {
  const reading = new Findings(project);
  traces.ownLines.push(CONVENTIONS);
  traces.texts.push(...ROOT_FILES.flatMap((path) => REFERENCES.exec(reading.text(path) ?? "")?.[0] ?? []));

  if (reading.data(COPILOT_HOOKS) && reading.entries(COPILOT_HOOKS, "hooks").length === 0) {
    outputs.push({ path: COPILOT_HOOKS, target: "copilot" });
  }
  for (const [text] of reading.text(CODEX_RULES)?.matchAll(RULE_WITH_STAR) ?? []) {
    outputs.push({ path: CODEX_RULES, text, target: "codex" });
  }
}

/** Earlier versions gave each of Copilot's subagents a list of tools unasked. Without it, one would have them all. */
export function toolsInCopilot({ project }: Migration, name: string) {
  const reading = new Findings(project);
  const files = [".agent.md", ".md"].map((ending) => reading.markdown(`.github/agents/${name}${ending}`));
  return files.find((file) => file && !file.generatedFrom)?.header.tools;
}
