import type { CommandRule } from "../policy.ts";
import type { FlagName, Flags } from "./flag-schema.ts";

type Restriction = Omit<CommandRule, "source" | "text" | "decision" | "justification">;

interface Effect {
  flag: FlagName;
  isOn(flags: Flags): boolean;
  decision: CommandRule["decision"];
  justification: string;
  /** Plain prefixes also reach each agent's own rules. The guard enforces the rest. */
  restrictions: Restriction[];
}

// git takes the start of a long option, runs short ones together, and forces a refspec that starts with `+`.
const FORCE = "^(--(force(-w.*)?|m(i(r(r(or?)?)?)?)?)|-[^-o]*f.*|\\+.+|remote\\..+\\.(push=\\+.*|mirror(=true)?))$";
const NO_HOOKS = "--no-veri(fy?)?$|core\\.hooks[pP]ath=";

const keepGitHooks = (flag: FlagName, isOn: Effect["isOn"]): Effect => ({
  flag,
  isOn,
  decision: "forbidden",
  justification: "The git hooks must run. Mend what they find",
  restrictions: [
    { pattern: ["git", ["commit", "push"], "--no-verify"] },
    { pattern: ["git", ["push", "merge"]], withArgument: `^(${NO_HOOKS})` },
    { pattern: ["git", "commit"], withArgument: `^(${NO_HOOKS}|-[aeiopqsvz]*n[a-z]*$)` },
  ],
});

const EFFECTS: Effect[] = [
  {
    flag: "allowForcePush",
    isOn: (flags) => !flags.allowForcePush.value,
    decision: "forbidden",
    justification: "Force pushes are turned off. Add a commit instead",
    restrictions: [
      { pattern: ["git", "push", ["--force", "-f", "--force-with-lease", "--mirror"]] },
      { pattern: ["git", "push"], withArgument: FORCE },
    ],
  },
  {
    flag: "allowFileDeletion",
    isOn: (flags) => !flags.allowFileDeletion.value,
    decision: "forbidden",
    justification: "Deleting files is turned off. Tell the user what should go",
    restrictions: [
      { pattern: [["rm", "rmdir", "unlink", "shred", "rimraf", "trash", "Remove-Item", "del", "erase", "rd"]] },
      { pattern: ["git", ["rm", "clean"]], coversDeletingTools: true },
      { pattern: ["find"], withArgument: "^-delete$" },
      { pattern: ["rsync"], withArgument: "^--(del|remove-source-files)" },
    ],
  },
  {
    flag: "allowShellCommands",
    isOn: (flags) => !flags.allowShellCommands.value,
    decision: "forbidden",
    justification: "Shell commands are turned off. Tell the user what to run",
    restrictions: [{ pattern: [] }],
  },
  {
    flag: "autoCommit",
    isOn: (flags) => !flags.autoCommit.value,
    decision: "prompt",
    justification: "A person decides when to commit",
    restrictions: [{ pattern: ["git", "commit"] }],
  },
  {
    flag: "requirePrReview",
    isOn: (flags) => flags.requirePrReview.value,
    decision: "prompt",
    justification: "A person reviews and merges each pull request",
    restrictions: [{ pattern: ["gh", "pr", "merge"] }, { pattern: ["glab", "mr", "merge"] }],
  },
  keepGitHooks("testBeforeCommit", (flags) => flags.testBeforeCommit.value),
  keepGitHooks("securityScan", (flags) => flags.securityScan.value),
  keepGitHooks("typeChecking", (flags) => flags.typeChecking.value !== "off"),
  keepGitHooks("requireTests", (flags) => flags.requireTests.value),
  keepGitHooks("requirePrReview", (flags) => flags.requirePrReview.value),
];

/** What the flags add to the command policy. */
export function flagRules(flags: Flags): CommandRule[] {
  const rules = new Map<string, CommandRule>();
  for (const { flag, isOn, decision, justification, restrictions } of EFFECTS) {
    const { source } = flags[flag];
    if (!source || !isOn(flags)) continue;
    for (const restriction of restrictions) {
      const rule = { ...restriction, decision, justification, source };
      rules.set(JSON.stringify(restriction), { ...rule, text: textOf(rule) });
    }
  }
  return [...rules.values()];
}

function textOf({ pattern, withArgument, decision, justification }: Omit<CommandRule, "text">): string {
  if (withArgument || pattern.length === 0) return "";
  const words = JSON.stringify(pattern).replaceAll(",", ", ");
  return `prefix_rule(pattern = ${words}, decision = "${decision}", justification = "${justification}")`;
}
