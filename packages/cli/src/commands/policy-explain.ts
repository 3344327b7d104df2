import { type Dialect, decideLine } from "@bylaw/execpolicy";
import { enforcementIn } from "../enforcement.ts";
import { loadSource } from "../open-source.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { formatExplanation } from "../print/explanation.ts";
import { policyOf } from "../project-policy.ts";

export async function explain(options: CommonOptions & { shell?: Dialect }, ...words: string[]): Promise<Outcome> {
  const source = await loadSource(options);
  const targets = source.personal ?? source.team;
  const line = words.join(" ");
  const decide = (chosen: typeof targets) => decideLine(policyOf(chosen), line, { dialect: options.shell });

  const result = decide(targets);
  const agents = targets.map((target) => enforcementIn(target, line, decide([target])));
  return { data: { type: "policy-explain", line, ...result, agents }, text: formatExplanation(result, agents) };
}
