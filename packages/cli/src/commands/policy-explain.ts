import { type Dialect, decideLine } from "@bylaw/execpolicy";
import { enforcementIn } from "../enforcement.ts";
import { explainUrl } from "../network/explain-url.ts";
import { loadSource } from "../open-source.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { formatExplanation } from "../print/explanation.ts";
import { formatUrlExplanation } from "../print/network.ts";
import { policyOf } from "../project-policy.ts";

interface ExplainOptions extends CommonOptions {
  shell?: Dialect;
  url?: string;
  method?: string;
}

export async function explain(options: ExplainOptions, ...words: string[]): Promise<Outcome> {
  const { url, method } = options;
  if (url === undefined ? words.length === 0 || method : words.length > 0) {
    refuse("usage", "explain takes either a shell line or --url", 'Run "bylaw policy explain --help" for examples.');
  }
  const source = await loadSource(options);
  if (url !== undefined) {
    const explanation = explainUrl(source, url, method);
    return { data: { type: "policy-explain", url, ...explanation }, text: formatUrlExplanation(explanation) };
  }

  const targets = source.personal ?? source.team;
  const line = words.join(" ");
  const decide = (chosen: typeof targets) => decideLine(policyOf(chosen), line, { dialect: options.shell });

  const result = decide(targets);
  const agents = targets.map((target) => enforcementIn(target, line, decide([target])));
  return { data: { type: "policy-explain", line, ...result, agents }, text: formatExplanation(result, agents) };
}
