import { BylawError, type LoadOptions, loadSettings, type Notice } from "@bylaw/core";
import { checkNamesIn, checksFor } from "./checks/list.ts";
import { hasBlock, runsHookWith } from "./install/plain-git.ts";
import { chooseRunner, findObstacle, NOT_FOUND } from "./install/plan-install.ts";
import { type RunnerName, Site } from "./install/site.ts";
import { STAGES, type Stage } from "./stages.ts";
import { toolsFor } from "./tools/list.ts";
import { Toolbox } from "./tools/toolbox.ts";

export interface HooksReport {
  runner: RunnerName;
  /** `through` is what calls Bylaw when git reaches the stage. It is null if nothing does. */
  stages: { stage: Stage; through: RunnerName | null }[];
  /** A check that is off has no stages. */
  checks: { name: string; stages: Stage[] }[];
  tools: { name: string; stage: Stage; mode: "on" | "auto" | "off"; installed: boolean; install: string }[];
  /** What keeps the hooks from running. */
  problems: Notice[];
}

const SWITCHES: Partial<Record<RunnerName, RegExp>> = {
  husky: /^HUSKY=0$/,
  lefthook: /^LEFTHOOK=(0|false)$/,
  "pre-commit": /^SKIP=.*\bbylaw-/,
};

/** Says what git would really run here, and runs nothing. */
export async function inspectHooks(options: Pick<LoadOptions, "root" | "trusted" | "remotes">): Promise<HooksReport> {
  const settings = await loadSettings(options);
  const site = new Site(settings.root);
  const toolbox = new Toolbox(site.repository);
  const runner = chooseRunner(site, settings.gitHooks);
  const name = runner?.name ?? "git";
  const problems: Notice[] = [];
  const warn = (message: string, hint: string) =>
    problems.push({ code: "hooks-inactive", level: "warning", message, hint });

  const offSwitch = Object.entries(process.env)
    .map((pair) => pair.join("="))
    .find((pair) => SWITCHES[name]?.test(pair));
  const stages: HooksReport["stages"] = [];
  for (const stage of STAGES) {
    const isWired = await Promise.resolve(runner?.isWired(site, stage)).catch((error) => {
      if (!(error instanceof BylawError)) throw error;
      if (stage === STAGES[0]) problems.push(...error.notices);
    });
    const isDirect = hasBlock(site, stage) && runsHookWith(site, stage, /^#!/);
    stages.push({
      stage,
      through: isWired && !offSwitch && runner?.isStarted(site, stage) ? name : isDirect ? "git" : null,
    });
  }

  if (settings.gitHooks.state === "off") warn("the settings turn git hooks off", 'Remove "gitHooks: false".');
  else if (stages.some(({ through }) => !through)) {
    const obstacle = STAGES.some((stage) => !runner?.isStarted(site, stage)) && findObstacle(site, runner);
    if (obstacle) problems.push({ ...obstacle, level: "warning" });
    else if (offSwitch) warn(`${offSwitch} in the environment turns the hooks off`, "Unset it.");
    else warn("the hooks are not installed in this checkout", 'Run "bylaw hooks install".');
  }
  if (!toolbox.find("bylaw")) problems.push(NOT_FOUND);

  const active = checksFor(settings);
  return {
    runner: name,
    stages,
    checks: checkNamesIn(settings).map((check) => ({
      name: check,
      stages: active.find((each) => each.name === check)?.stages ?? [],
    })),
    tools: toolsFor(settings, site.repository).map(({ name, stage, mode, program, install }) => ({
      name,
      stage,
      mode,
      installed: toolbox.find(program) !== undefined,
      install,
    })),
    problems,
  };
}
