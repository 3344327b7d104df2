import type { HooksReport } from "./inspect-hooks.ts";
import type { HooksPlan, InstallOptions } from "./install/plan-install.ts";

export type { RunOptions } from "./run/check.ts";
export type { StepResult } from "./run/run-checks.ts";
export { runStage, type StageResult } from "./run/run-stage.ts";
export type { Stage } from "./stages.ts";
export type { HooksPlan, HooksReport, InstallOptions };

// Every commit loads this file, and none needs the installer.

/** Plans the hooks, in whatever runner the project uses. */
export const planInstall = async (options: InstallOptions) =>
  (await import("./install/plan-install.ts")).planInstall(options);

/** Plans their removal, which gives back the earlier bytes. */
export const planUninstall = async (options: Pick<InstallOptions, "root">): Promise<HooksPlan> =>
  (await import("./install/plan-install.ts")).planUninstall(options);

/** Says what git would really run here. */
export const inspectHooks = async (
  options: Pick<InstallOptions, "root" | "trusted" | "remotes">,
): Promise<HooksReport> => (await import("./inspect-hooks.ts")).inspectHooks(options);
