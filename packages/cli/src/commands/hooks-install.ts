import { join, relative } from "node:path";
import { apply, BylawError, loadSettings, type Notice, planSetting } from "@bylaw/core";
import { type HooksPlan, planInstall, planUninstall } from "@bylaw/hooks";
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
export async function keepHooksCurrent(options: Options): Promise<Outcome | undefined> {
  try {
    const outcome = await install({ ...options, force: false });
    if ((outcome.data.changes as unknown[]).length > 0) return outcome;
    return { ...outcome, text: undefined, notices: outcome.notices?.filter(({ code }) => code !== "bylaw-not-found") };
  } catch (error) {
    if (!(error instanceof BylawError)) throw error;
    if (error.notices.some(({ code }) => code === "no-repository")) return undefined;
    return { data: { type: "error" }, notices: error.notices.map((notice) => ({ ...notice, level: "warning" })) };
  }
}

/** For `init`, once the source is written. A yes is recorded there, so that each teammate's generate installs too. */
export async function offerHooks(options: Options): Promise<Outcome | undefined> {
  if (!canAsk(options) || options.dryRun) return undefined;
  const project = hookOptions(options);
  const isPossible = await planInstall(project).then(
    ({ plans }) => plans.length > 0,
    () => false,
  );
  if (!isPossible || (await loadSettings(project)).gitHooks.state !== "unset") return undefined;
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
