import { apply, planSourceAppend } from "@bylaw/core";
import { checkCommand, decideLine, printRule } from "@bylaw/execpolicy";
import { loadSource } from "../open-source.ts";
import { type CommonOptions, type Outcome, refuse } from "../outcome.ts";
import { changesAsData } from "../print/changes.ts";
import { policyOf } from "../project-policy.ts";

const FILE = "policy/default.rules";

export async function allow(options: CommonOptions & { dryRun?: boolean }, ...given: string[]): Promise<Outcome> {
  const { root, team } = await loadSource(options);
  const policy = policyOf(team);
  const pattern = given.length === 1 ? wordsOf(given[0] as string) : given;
  const rule = printRule({ pattern, decision: "allow" });
  const { dryRun = false } = options;
  const data = { type: "policy-allow", dryRun, rule };

  const { decision } = checkCommand(policy, pattern);
  if (decision === "allow") return { data: { ...data, changes: [] }, text: "The policy already allows that." };
  if (decision) {
    const hint = 'The strictest match wins. "bylaw policy explain" shows the rule to narrow.';
    refuse("ineffective-rule", `this could never take effect, since a "${decision}" rule matches the same words`, hint);
  }

  const plan = planSourceAppend(root, FILE, [rule]);
  if (!dryRun) await apply(plan);
  const text = dryRun
    ? `Dry run. Would add to .bylaw/${FILE}:\n${rule}`
    : `Added to .bylaw/${FILE}:\n${rule}\n\nRun "bylaw generate".`;
  return { data: { ...data, changes: changesAsData(plan.changes) }, text };
}

/** People also quote the whole command, as they must for `explain`. */
function wordsOf(line: string): string[] {
  const [part, ...others] = decideLine([], line).parts.filter(({ via }) => via.length === 0);
  if (part && others.length === 0 && !part.doubt) return part.words;
  refuse("usage", `"${line}" is not one plain command`, "Give its first words, as in: bylaw policy allow npm test");
}
