import type { GitHooks } from "../git-hooks/git-hooks-schema.ts";
import type { GitGate } from "../policy.ts";
import type { FlagName, Flags } from "./flag-schema.ts";

interface GitFlag {
  name: FlagName;
  stages: (keyof GitGate["needs"])[];
  /** Does the guard enforce it for agents even where no git hook is installed? */
  hasStandIn: boolean;
}

/** The flags that are on, and that git hooks enforce. */
export function flagsInGit(flags: Flags): GitFlag[] {
  const when = (isOn: boolean, name: FlagName, stages: GitFlag["stages"], hasStandIn = false) =>
    isOn ? [{ name, stages, hasStandIn }] : [];
  const types = flags.typeChecking.value;
  const typesAt = types === "strict" || flags.commitTypeCheck.value === "on" ? "pre-commit" : "pre-push";
  return [
    ...when(!flags.allowForcePush.value, "allowForcePush", ["pre-push"], true),
    ...when(flags.securityScan.value, "securityScan", ["pre-commit"], true),
    ...when(flags.testBeforeCommit.value, "testBeforeCommit", ["pre-commit"]),
    ...when(types !== "off", "typeChecking", [typesAt]),
    ...when(flags.requireTests.value, "requireTests", ["pre-commit"]),
    ...when(flags.requirePrReview.value, "requirePrReview", ["pre-commit", "pre-push"]),
  ];
}

export function gitGateFor(flags: Flags, { state, checks }: GitHooks): GitGate | undefined {
  const needy = flagsInGit(flags).filter(({ hasStandIn }) => !hasStandIn);
  const secrets = (flags.securityScan.value && checks.secrets) || undefined;
  if (needy.length === 0 && !secrets) return undefined;
  const hooksAreOff = state === "off";
  // To demand a hook that cannot be installed would stop every commit. The settings get a warning instead.
  const at = (stage: GitFlag["stages"][number]) =>
    needy.filter(({ stages }) => !hooksAreOff && stages.includes(stage)).map(({ name }) => name);
  return { needs: { "pre-commit": at("pre-commit"), "pre-push": at("pre-push") }, secrets, hooksAreOff };
}
