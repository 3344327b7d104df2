import { fitNetwork } from "../network/fit-network.ts";
import type { Notice, Position } from "../notice.ts";
import type { CommandRule, Policy } from "../policy.ts";
import type { Target } from "../target.ts";

/** Cuts a policy down to what the agent's own rules can say. The guard gets all of it. */
export function fitPolicy(target: Target, notices: Notice[]): Policy {
  const { id, adapter, config } = target;
  const { policy, allowOutsideSandbox } = config;
  const { policy: can = { decisions: [] }, hooks } = adapter.capabilities;
  function keep<T extends { source: Position }>(items: T[], isKept: (item: T) => unknown, code: string, limit: string) {
    const dropped = new Map(items.filter((item) => !isKept(item)).map(({ source }) => [source.path, source]));
    for (const source of dropped.values()) {
      notices.push({ code, level: "info", ...source, target: id, message: `${adapter.name} ${limit}` });
    }
    return items.filter(isKept);
  }

  const { commands, files, networkRules } = policy;
  const isNative = ({ decision, withArgument }: CommandRule) => can.decisions.includes(decision) && !withArgument;
  const isGuarded = hooks?.dialect !== undefined;
  const allowances = commands.filter(({ decision }) => decision === "allow");
  keep(allowances, isNative, "unsupported-allow", "has no project setting that allows a command, so it still asks");
  const restrictions = commands.filter(({ decision }) => decision !== "allow");
  keep(restrictions, () => isGuarded, "unguarded", "cannot run the guard, so only its own rules, if any, enforce this");
  keep(files, () => isGuarded, "unguarded", "cannot run the guard, so only its own rules, if any, enforce this");

  // Without the stricter rule that narrows it, an allowance would be wider than the source.
  const unsaid = restrictions.filter((rule) => !isNative(rule) && !(isGuarded && rule.withArgument));
  const isNoWider = (rule: CommandRule) => rule.decision !== "allow" || !unsaid.some((other) => overlap(rule, other));
  return {
    commands: keep(
      keep(
        commands.filter(isNative),
        isNoWider,
        "unsupported-allow",
        "could not ask within this allowance, so it is left out",
      ),
      ({ decision }) => decision !== "allow" || allowOutsideSandbox || !can.allowLiftsSandbox,
      "allow-withheld",
      'runs an allowed command outside its sandbox, so it gets "allow" rules only with allowOutsideSandbox: true',
    ),
    hostExecutables: policy.hostExecutables,
    networkRules: keep(networkRules, () => can.networkRules, "unsupported-kind", "has no network_rule"),
    files: can.files ? files : [],
    network: fitNetwork(target, notices),
  };
}

/** Does some command match both? */
function overlap(a: CommandRule, b: CommandRule): boolean {
  return a.pattern.every((element, index) => {
    const other = b.pattern[index];
    return other === undefined || [element].flat().some((word) => [other].flat().includes(word));
  });
}
