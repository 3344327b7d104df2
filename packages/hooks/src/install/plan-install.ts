import { realpathSync } from "node:fs";
import { type GitHooks, type LoadOptions, loadSettings, type Notice, type Plan } from "@bylaw/core";
import { refuse } from "../refuse.ts";
import { STAGES } from "../stages.ts";
import { toolsFor } from "../tools/list.ts";
import { Toolbox } from "../tools/toolbox.ts";
import { activeHuskyFolder, husky } from "./husky.ts";
import { lefthook } from "./lefthook.ts";
import { installHook, uninstallHook } from "./plain-git.ts";
import { preCommit } from "./pre-commit.ts";
import { type Runner, type RunnerName, Site } from "./site.ts";

export interface InstallOptions extends Pick<LoadOptions, "root" | "trusted" | "remotes"> {
  /** Back up a runner's config that does not parse, and start it afresh. */
  force?: boolean;
  /** Shell words that the hooks call in place of `bylaw hooks run`. They get the stage and the hook's arguments. */
  command?: string;
}

export interface HooksPlan {
  /** To be applied in order. There are none when nothing has to change. */
  plans: Plan[];
  notices: Notice[];
}

/** In the order of detection. */
const RUNNERS = [husky, preCommit, lefthook];

/** Undefined stands for plain git. */
export function chooseRunner(site: Site, { runner }: GitHooks): Runner | undefined {
  return RUNNERS.find((each) => (runner === "auto" ? each.isUsed(site) : each.name === runner));
}

/**
 * The runner's committed files get an entry for each stage. Where git does not start the runner in this checkout,
 * git's own hook calls Bylaw, so no runner's installer has to run, and none displaces a hook.
 */
export async function planInstall(options: InstallOptions): Promise<HooksPlan & { runner: RunnerName }> {
  const settings = await loadSettings(options);
  if (settings.gitHooks.state === "off") {
    const hint = 'Remove "gitHooks: false" from the settings.';
    refuse({ code: "hooks-off", path: ".bylaw/bylaw.yaml", message: "git hooks are turned off in this project", hint });
  }
  const site = new Site(settings.root, options);
  const runner = chooseRunner(site, settings.gitHooks);
  for (const other of RUNNERS) if (other !== runner) await other.uninstall(site);
  await runner?.install(site, toolsFor(settings, site.repository));

  const unstarted = STAGES.filter((stage) => !runner?.isStarted(site, stage));
  const obstacle = unstarted.length > 0 ? findObstacle(site, runner) : undefined;
  if (obstacle && !runner) refuse(obstacle);
  if (obstacle) site.notices.push({ ...obstacle, level: "warning" });
  for (const stage of STAGES) {
    if (!unstarted.includes(stage)) for (const name of [stage, `${stage}.legacy`]) uninstallHook(site, name);
    else if (!obstacle) installHook(site, stage);
  }
  if (!options.command && !new Toolbox(site.repository).find("bylaw")) site.notices.push(NOT_FOUND);
  return { runner: runner?.name ?? "git", plans: site.plans(), notices: site.notices };
}

/** Takes Bylaw's entries out of every runner. It reads no settings, so it works when they are broken or gone. */
export async function planUninstall(options: Pick<InstallOptions, "root">): Promise<HooksPlan> {
  const root = realpathSync.native(options.root);
  const site = new Site(root);
  for (const runner of RUNNERS) await runner.uninstall(site);
  // Husky may have turned git away from its own folder since.
  const hooksFolder = `${site.repository.commonFolder}/hooks`;
  const usual = new Site(root, { hooksFolder });
  const sites = usual.hooksFolder === site.hooksFolder ? [site] : [site, usual];
  for (const each of sites) {
    for (const stage of STAGES) for (const end of ["", ".legacy", ".old"]) uninstallHook(each, stage + end);
  }
  return { plans: sites.flatMap((each) => each.plans()), notices: site.notices };
}

export const NOT_FOUND: Notice = {
  code: "bylaw-not-found",
  level: "warning",
  message: "the hooks will not find bylaw, which is neither in node_modules/.bin nor on the PATH",
  hint: "Install it with: npm install --save-dev bylaw",
};

/** Why Bylaw cannot put a hook of its own where git looks. */
export function findObstacle(site: Site, runner?: Runner): Omit<Notice, "level"> | undefined {
  const code = "hooks-inactive";
  if (activeHuskyFolder(site)) {
    return runner === husky
      ? { code, message: "husky has not set up this checkout, so git runs no hooks", hint: 'Run "npx husky".' }
      : {
          code,
          message: "core.hooksPath hands every hook to husky",
          hint: 'Use "runner: husky", or run "git config --unset core.hooksPath".',
        };
  }
  if (site.ownsHooksFolder) return undefined;
  return {
    code,
    message: `git takes its hooks from ${site.hooksFolder}, which is outside this repository, so Bylaw does not write there`,
    hint: 'To give this repository hooks of its own, run "git config core.hooksPath .git/hooks". Those in the other folder then stop running here.',
  };
}
