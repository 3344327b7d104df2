import type { CommandRule, Source } from "@bylaw/core";
import { compilePolicy, type Policy } from "@bylaw/execpolicy";

/** All that the source says for these targets, in the form that decides. */
export function policyOf(targets: Source["team"]): Policy {
  const policies = targets.map(({ config }) => config.policy);
  return compilePolicy({
    rules: [...new Set(policies.flatMap(({ commands }) => commands))].map(positioned),
    hostExecutables: [...new Set(policies.flatMap(({ hostExecutables }) => hostExecutables))].map(positioned),
  });
}

function positioned<T extends Pick<CommandRule, "source" | "text">>({ source, text: _, ...definition }: T) {
  return { ...definition, position: { file: source.path, line: source.line ?? 1, column: source.column ?? 1 } };
}
