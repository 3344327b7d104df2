import { type Flags, flagsInGit, type Source } from "@bylaw/core";
import { decideLine } from "@bylaw/execpolicy";
import type { HooksReport } from "@bylaw/hooks";
import { enforcementIn } from "./enforcement.ts";
import { policyOf } from "./project-policy.ts";

type Name = keyof Flags;
type Target = Source["team"][number];

interface Means {
  by: ("native" | "guard" | "hook" | "sentence")[];
  effect: string;
}

export interface FlagEnforcement {
  agents: (Means & { id: string; name: string })[];
  /** What holds for everyone's commits and pushes. */
  git?: { stages: string[]; active: boolean; effect: string };
  /** What Bylaw's own commands make of it. */
  bylaw?: string;
}

/** For each flag that becomes policy, the value that restricts, and a line that it stops. */
const SAMPLES: Partial<Record<Name, [value: boolean, line: string]>> = {
  allowForcePush: [false, "git push --force"],
  allowFileDeletion: [false, "rm file"],
  allowShellCommands: [false, "ls"],
  autoCommit: [false, "git commit"],
  requirePrReview: [true, "gh pr merge"],
};

const IN_GIT: Partial<Record<Name, string>> = {
  allowForcePush: "stops a push that drops commits",
  securityScan: "stops a secret",
  testBeforeCommit: "runs the tests",
  typeChecking: "checks types",
  requireTests: "stops code with no test",
  requirePrReview: "protects the main branch",
};

/** How each flag holds in this checkout. `hooks` is absent outside a git repository. */
export function enforcementOfFlags(source: Source, hooks?: HooksReport): (name: Name) => FlagEnforcement {
  const { flags, gitHooks, team, personal: targets = team } = source;
  const inGit = flagsInGit(flags);
  const runs = (stage: string) =>
    gitHooks.state !== "off" && hooks?.stages.some((it) => it.stage === stage && it.through);

  function gitOf(name: Name): FlagEnforcement["git"] {
    const stages = inGit.find((flag) => flag.name === name)?.stages;
    if (!stages) return undefined;
    const active = stages.every(runs);
    const does = `${IN_GIT[name]} at ${stages.join(" and ")}`;
    const fix = gitHooks.state === "off" ? '"gitHooks: false" is removed' : 'you run "bylaw hooks install"';
    return { stages, active, effect: active ? does : `${does}, but only once ${fix}` };
  }

  function beforeGit(name: Name, { adapter }: Target): Means[] {
    const git = gitOf(name);
    if (!git || name === "allowForcePush") return [];
    if (!adapter.capabilities.hooks?.dialect) return [{ by: [], effect: "has no guard, so only git enforces it" }];
    if (git.active) return [{ by: ["guard"], effect: "cannot skip the git hooks, by the guard" }];
    if (name === "securityScan") return [{ by: ["guard"], effect: "cannot commit a secret, by the guard" }];
    if (gitHooks.state === "off") return [{ by: [], effect: "has no check at a commit" }];
    const what = git.stages.map((stage) => stage.replace("pre-", "")).join(" or ");
    return [{ by: ["guard"], effect: `cannot ${what} until the git hooks are installed, by the guard` }];
  }

  return (name) => ({
    agents: targets.map((target) => {
      const means = [...byPolicy(name, flags, target), ...beforeGit(name, target), ...byContent(name, flags, target)];
      const by = [...new Set(means.flatMap((each) => each.by))];
      return { id: target.id, name: target.adapter.name, by, effect: means.map(({ effect }) => effect).join("; ") };
    }),
    git: gitOf(name),
    bylaw: byBylaw(name, flags),
  });
}

function byPolicy(name: Name, flags: Flags, target: Target): Means[] {
  const [value, line = ""] = SAMPLES[name] ?? [];
  if (flags[name].value !== value) return [];
  const { by, effect } = enforcementIn(target, line, decideLine(policyOf([target]), line));
  return [{ by, effect: `for "${line}", ${effect}` }];
}

const restricts = (names: string[]) => names.length > 0 && !names.includes("*");

function byContent(name: Name, flags: Flags, { adapter: { capabilities } }: Target): Means[] {
  if (name === "lintOnSave" && flags[name].value) {
    const hasEvent = capabilities.hooks?.events.postToolUse;
    return [
      hasEvent
        ? { by: ["hook"], effect: "lints each edited file, by a hook" }
        : { by: [], effect: "has no hook after edits" },
    ];
  }
  const isSaid =
    name === "allowedLanguages" ? restricts(flags[name].value) : name === "requireDocumentation" && flags[name].value;
  return isSaid ? [{ by: ["sentence"], effect: "is told in a rule, which nothing enforces" }] : [];
}

function byBylaw(name: Name, flags: Flags): string | undefined {
  if (name === "mcpAllowedServers")
    return restricts(flags[name].value) ? "refuses a source with any other server" : undefined;
  if (name === "driftDetection") {
    const verb = { error: "fail on", warn: "warn of", off: "pass over" }[flags[name].value];
    return `check and the git hooks ${verb} drift`;
  }
  const choosesTools = ["jsFormatLint", "pythonTypeChecker", "commitTypeCheck", "commitTestRun"].includes(name);
  return choosesTools ? 'chooses the tools of the git hooks, which "bylaw doctor --hooks" lists' : undefined;
}
