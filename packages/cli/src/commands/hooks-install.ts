import { join, relative } from "node:path";
import {
  apply,
  BylawError,
  flagsInGit,
  loadSettings,
  type Notice,
  type ProjectSettings,
  planSetting,
} from "@bylaw/core";
import { type HooksPlan, inspectHooks, planInstall, planUninstall } from "@bylaw/hooks";
import { chosenFolder, findRoot } from "../find-root.ts";
import { hookOptions } from "../hook-options.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { changesAsData, formatBackup, formatChanges, formatResult } from "../print/changes.ts";
import { canAsk } from "../terminal.ts";

interface Options extends CommonOptions {
  dryRun?: boolean;
  force?: boolean;
  yes?: boolean;
}

type Settings = Pick<ProjectSettings, "flags" | "gitHooks">;

export async function install(options: Options): Promise<Outcome> {
  const { dryRun = false, force } = options;
  const { runner, ...planned } = await planInstall({ ...hookOptions(options), force });
  const { changes, backup, lines } = await carryOutAll(planned, dryRun);
  const place = runner === "git" ? "plain git" : runner;
  const isShared = runner !== "git" && changes.some(({ path }) => !/(^|\/)\.git\//.test(path));
  const done = `The git hooks are installed, with ${place}.${isShared ? " Stage its files before you commit." : ""}`;
  const ending =
    changes.length === 0 ? `The git hooks are up to date, with ${place}.` : dryRun ? formatResult(changes, true) : done;
  return {
    data: { type: "hooks-install", dryRun, runner, changes: changesAsData(changes), backup },
    text: [...lines, ending].join("\n"),
    notices: planned.notices,
  };
}

export async function uninstall(options: Options): Promise<Outcome> {
  const { dryRun = false } = options;
  const root = rootEvenIfRemoved(options);
  const planned = await planUninstall({ root });
  const { changes, lines } = await carryOutAll(planned, dryRun);
  const settings = await loadSettings({ root }).catch(() => undefined);
  const message = 'the settings have "gitHooks", so the next generate installs the hooks again';
  const comeback: Notice = {
    code: "hooks-return",
    level: "warning",
    message,
    hint: 'Remove the key, or write "gitHooks: false".',
  };
  const ending =
    changes.length === 0
      ? "Bylaw has no git hooks here."
      : dryRun
        ? formatResult(changes, true)
        : "The git hooks are removed.";
  return {
    data: { type: "hooks-uninstall", dryRun, changes: changesAsData(changes) },
    text: [...lines, ending].join("\n"),
    notices: [...planned.notices, ...(settings?.gitHooks.state === "on" ? [comeback] : [])],
  };
}

function rootEvenIfRemoved(options: Options): string {
  try {
    return findRoot(options);
  } catch {
    return chosenFolder(options);
  }
}

/** For `generate`. The agents' files are written by now, so what stands in the way here is only a warning. */
export async function keepHooksCurrent(options: Options, settings: Settings): Promise<Outcome | undefined> {
  try {
    if (settings.gitHooks.state !== "on") return await warnOfIdleFlags(options, settings);
    const outcome = await install({ ...options, force: false });
    if ((outcome.data.changes as unknown[]).length > 0) return outcome;
    return { ...outcome, text: undefined, notices: outcome.notices?.filter(({ code }) => code !== "bylaw-not-found") };
  } catch (error) {
    if (!(error instanceof BylawError)) throw error;
    if (error.notices.some(({ code }) => code === "no-repository")) return undefined;
    return { data: { type: "error" }, notices: error.notices.map((notice) => ({ ...notice, level: "warning" })) };
  }
}

/** Hooks that nobody asked for are not installed, so a flag that rests on them must not seem to hold. */
async function warnOfIdleFlags(options: Options, { flags, gitHooks }: Settings): Promise<Outcome | undefined> {
  const needy = flagsInGit(flags).filter(({ hasStandIn }) => !hasStandIn);
  if (needy.length === 0 || gitHooks.state === "off") return undefined;
  const { stages } = await inspectHooks(hookOptions(options));
  const idle = needy.filter((flag) =>
    stages.some(({ stage, through }) => !through && flag.stages.some((own) => own === stage)),
  );
  const notices = idle.map(
    ({ name }): Notice => ({
      code: "flag-needs-hooks",
      level: "warning",
      ...flags[name].source,
      message:
        "this flag needs the git hooks: until they are installed, your commits go unchecked and an agent's are refused",
      hint: 'Run "bylaw hooks install". With "gitHooks: true" in bylaw.yaml, generate does that for everyone.',
    }),
  );
  return idle.length > 0
    ? { data: { type: "hooks-missing", flags: idle.map(({ name }) => name) }, notices }
    : undefined;
}

/** For `init`, once the source is written. */
export async function setUpHooks(options: Options): Promise<Outcome | undefined> {
  const settings = await loadSettings(hookOptions(options));
  const offered = settings.gitHooks.state === "unset" && canAsk(options) ? await offerHooks(options) : undefined;
  return offered ?? keepHooksCurrent(options, settings);
}

/** A yes is recorded in the source, so that each teammate's generate installs too. */
async function offerHooks(options: Options): Promise<Outcome | undefined> {
  const project = hookOptions(options);
  const isPossible = await planInstall(project).then(
    ({ plans }) => plans.length > 0,
    () => false,
  );
  if (!isPossible) return undefined;
  const { confirm } = await import("../prompts.ts");
  if (!(await confirm("Check each commit for secrets, conflict markers and stale agent files?"))) return undefined;
  await apply(await planSetting(project.root, ["gitHooks"], { runner: "auto" }));
  return install({ ...options, force: false });
}

async function carryOutAll({ plans }: HooksPlan, dryRun: boolean) {
  let backup: string | undefined;
  for (const plan of dryRun ? [] : plans) backup = (await apply(plan)).backup ?? backup;
  const changes = plans.flatMap(({ root, folder = root, changes }) =>
    changes.map((change) => ({ ...change, path: relative(root, join(folder, change.path)).replaceAll("\\", "/") })),
  );
  return { changes, backup, lines: changes.length > 0 ? [...formatChanges(changes), "", ...formatBackup(backup)] : [] };
}
