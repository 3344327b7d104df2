import { statSync } from "node:fs";
import { loadSettings, type ProjectSettings } from "@bylaw/core";
import { runStage, type Stage, type StepResult } from "@bylaw/hooks";
import { version } from "../../package.json";
import { hookOptions } from "../hook-options.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { partsFor } from "../parts.ts";
import { plural, printable } from "../print/style.ts";
import { list } from "../program/options.ts";
import { LastRun } from "../quick/last-run.ts";

const LISTED_PER_CHECK = 20;

export async function run(
  options: CommonOptions & { allFiles?: boolean; dryRun?: boolean },
  stage: string,
  ...args: string[]
): Promise<Outcome> {
  const { allFiles, dryRun, json } = options;
  const project = hookOptions(options);
  const { ok, steps, notices } = await runStage(stage as Stage, {
    ...project,
    settings: await settingsOf(project),
    ...partsFor(project.root, options),
    // Installs from git all have one version number.
    build: `${version} ${statSync(__filename).ctimeMs}`,
    skip: list(process.env.BYLAW_SKIP ?? ""),
    input: stage === "pre-push" && !allFiles ? await readInput() : undefined,
    args,
    allFiles,
    dryRun,
  });
  const failed = steps.filter(({ status }) => status === "failed").map(({ name }) => name);
  const passed = steps.filter(({ status }) => status === "passed").map(({ name }) => name);
  const lines = [
    ...steps.flatMap(describe),
    !ok &&
      `${stage} failed: ${failed.join(", ")}.${allFiles ? "" : ` To skip once, set BYLAW_SKIP=${failed.join(",")}.`}`,
    // A hook that passes is silent.
    ok && allFiles && `${stage} passed: ${passed.join(", ") || "there was nothing to run"}.`,
  ];
  return {
    exitCode: ok ? 0 : 1,
    data: { type: "hooks-run", stage, ok, steps: steps.map(({ notices, ...step }) => step) },
    text: printable(lines.filter(Boolean).join("\n")),
    notices: [...notices, ...steps.flatMap((step) => (json ? step.notices : abridged(step)))],
  };
}

/** Parsing even a short file takes a cold process a fifth of its start. */
async function settingsOf(project: { root: string; trusted: boolean }): Promise<ProjectSettings> {
  const lastRun = new LastRun<ProjectSettings>(`${project.root}/.bylaw`, project);
  return (
    lastRun.recall() ??
    lastRun.record(
      () => loadSettings(project),
      (settings) => settings,
    )
  );
}

/** A hint is printed after the last of a row of notices that share it. */
function abridged({ notices }: StepResult): StepResult["notices"] {
  const listed = notices.slice(0, LISTED_PER_CHECK);
  return listed.map((notice, index) =>
    notice.hint === listed[index + 1]?.hint ? { ...notice, hint: undefined } : notice,
  );
}

function describe({ name, notices, fixed, output }: StepResult): string[] {
  const unlisted = notices.length - LISTED_PER_CHECK;
  return [
    ...(output ? [`${output.replace(/\p{Cc}\[[\d;]*m|\r/gu, "")}\n`] : []),
    ...(fixed
      ? [`${name} fixed ${fixed.length > 3 ? plural(fixed.length, "file") : fixed.join(", ")}, and the fix is staged.`]
      : []),
    ...(unlisted > 0 ? [`${name} found ${unlisted} more, which --json lists.`] : []),
  ];
}

async function readInput(): Promise<string> {
  if (process.stdin.isTTY) return "";
  let input = "";
  for await (const chunk of process.stdin.setEncoding("utf8")) input += chunk;
  return input;
}
