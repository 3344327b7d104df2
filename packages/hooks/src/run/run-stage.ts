import { loadSettings, type Notice } from "@bylaw/core";
import { checksFor } from "../checks/list.ts";
import { indexedFiles, pushedFiles, stagedFiles } from "../git/files.ts";
import { readPushes } from "../git/pushes.ts";
import { openRepository } from "../git/repository.ts";
import type { Stage } from "../stages.ts";
import { toolsFor } from "../tools/list.ts";
import type { Run, RunOptions } from "./check.ts";
import { runChecks, type StepResult } from "./run-checks.ts";

export interface StageResult {
  ok: boolean;
  /** The checks, then the tools and commands that had files to work on. */
  steps: StepResult[];
  /** About the run itself. */
  notices: Notice[];
}

/** Runs all that the settings ask for at one stage. */
export async function runStage(stage: Stage, options: RunOptions): Promise<StageResult> {
  const settings = await loadSettings(options);
  if (settings.gitHooks.state === "off") return { ok: true, steps: [], notices: [] };
  const repository = openRepository(settings.root);
  const pushes = stage === "pre-push" ? readPushes(options.input ?? "", repository.env) : [];
  const look = (): Run => {
    const changed = () => (stage === "pre-push" ? pushedFiles(repository, pushes) : stagedFiles(repository));
    return {
      stage,
      options,
      settings,
      repository,
      pushes,
      files: options.allFiles ? indexedFiles(repository) : changed(),
    };
  };

  const skip = new Set(options.skip?.map(simplify));
  const isSkipped = ({ name }: { name: string }) => skip.has(simplify(name));
  const allTools = toolsFor(settings, repository);
  const checks = checksFor(settings).filter(({ stages }) => stages.includes(stage));
  const tools = allTools.filter((tool) => tool.stage === stage && tool.mode !== "off");
  const active = checks.filter((check) => !isSkipped(check));
  const due = tools.filter((tool) => !isSkipped(tool));

  let steps: StepResult[] = [];
  if (active.length + due.length > 0) {
    const run = look();
    steps = await runChecks(active, run);
    // A linter would print the line that holds a secret, so tools wait for the checks.
    if (due.length > 0 && steps.every(hasPassed)) {
      const results = await (await import("../tools/run-tools.ts")).runTools(due, run);
      steps = [...(results.some(({ fixed }) => fixed) ? await runChecks(active, look()) : steps), ...results];
    }
  }

  const skipped = [...checks, ...tools]
    .filter(isSkipped)
    .map(({ name }): StepResult => ({ name, status: "skipped", notices: [] }));
  const names = [...Object.keys(settings.gitHooks.checks), ...allTools.map(({ name }) => name)];
  const unknown = options.skip?.filter((name) => !names.map(simplify).includes(simplify(name))) ?? [];
  const notices = (stage === "commit-msg" ? [] : unknown).map(
    (name): Notice => ({
      code: "unknown-check",
      level: "warning",
      message: `there is no "${name}" to skip`,
      hint: `Use one of: ${names.join(", ")}.`,
    }),
  );
  return { ok: steps.every(hasPassed), steps: [...steps, ...skipped], notices };
}

const hasPassed = ({ status }: StepResult) => status !== "failed";
const simplify = (name: string) => name.toLowerCase().replace(/[-_ ]/g, "");
