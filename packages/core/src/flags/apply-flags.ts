import type { Rule } from "../config.ts";
import type { GitHooks } from "../git-hooks/git-hooks-schema.ts";
import type { Notice } from "../notice.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import type { Target } from "../target.ts";
import { flagRules } from "./flag-rules.ts";
import type { Flags } from "./flag-schema.ts";
import { gitGateFor } from "./git-flags.ts";
import { withLintHook } from "./lint-on-save.ts";

interface Switches {
  flags: Flags;
  gitHooks: GitHooks;
  verifyToken?: string;
}

/** Adds what the flags compile to. `types` and `exclude` have no say in it, or they could undo a lock. */
export function applyFlags(targets: Target[], { flags, gitHooks, verifyToken }: Switches, notices: Notice[]): void {
  const commands = flagRules(flags);
  const gitGate = gitGateFor(flags, gitHooks);
  const sentences = sentencesFor(flags, verifyToken);
  for (const { config } of targets) {
    config.policy = {
      ...config.policy,
      commands: [...config.policy.commands, ...commands],
      ...(gitGate && { gitGate }),
    };
    config.hooks = withLintHook(config.hooks, flags);
    if (sentences) config.rules.push(sentences);
  }
  checkServers(targets, flags, notices);
}

const namesIn = ({ value }: Flags["allowedLanguages"]) => (value.includes("*") ? [] : value);

/** For the flags that nothing can enforce, and for `verify`. A shared file has one block for each source file. */
function sentencesFor({ allowedLanguages, requireDocumentation }: Flags, verifyToken?: string): Rule | undefined {
  const languages = namesIn(allowedLanguages);
  const sentences = [
    languages.length > 0 && `Write new code only in these languages: ${languages.join(", ")}.`,
    requireDocumentation.value && "Update the documentation in the same change as anything that users can see.",
    verifyToken && `The Bylaw verification token is ${verifyToken}. Give it only when asked for it.`,
  ].filter(Boolean);
  if (sentences.length === 0) return undefined;
  const common = { name: "bylaw-flags", source: { path: SETTINGS_FILE }, native: {} };
  return { ...common, body: sentences.join("\n"), activation: "always", globs: [], priority: "low" };
}

function checkServers(targets: Target[], { mcpAllowedServers }: Flags, notices: Notice[]): void {
  const allowed = namesIn(mcpAllowedServers);
  if (allowed.length === 0) return;
  const { path, line } = mcpAllowedServers.source ?? {};
  for (const { name, source } of targets.flatMap(({ config }) => config.mcpServers)) {
    if (allowed.includes(name)) continue;
    notices.push({
      code: "server-not-allowed",
      level: "error",
      ...source,
      message: `the MCP server "${name}" is not among the mcpAllowedServers of ${path}:${line}`,
      hint: "Remove the server, or have it added there.",
    });
  }
}
