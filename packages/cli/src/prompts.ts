import type { Backup, Conflict, Resolution } from "@bylaw/core";
import * as clack from "@clack/prompts";
import { refuse } from "./outcome.ts";
import { describeBackup } from "./print/backups.ts";
import { REASONS } from "./print/changes.ts";
import { formatDiff } from "./print/diff.ts";
import { errorColors, printable } from "./print/style.ts";

const output = process.stderr;

function answered<T>(answer: T): Exclude<T, symbol> {
  if (typeof answer === "symbol") refuse("cancelled", "cancelled", "Nothing more was written.");
  return answer as Exclude<T, symbol>;
}

export async function confirm(message: string): Promise<boolean> {
  return answered(await clack.confirm({ message, initialValue: false, output }));
}

export async function chooseTargets(agents: { id: string; name: string }[], detected: string[]): Promise<string[]> {
  const options = agents.map(({ id, name }) => ({ value: id, label: name }));
  return answered(
    await clack.multiselect({ message: "Which agents does your team use?", options, initialValues: detected, output }),
  );
}

export async function chooseBackup(backups: Backup[]): Promise<string> {
  const options = backups.map((backup) => ({ value: backup.id, label: describeBackup(backup) }));
  return answered(await clack.select({ message: "Go back to which backup?", options, maxItems: 10, output }));
}

type Choice = Resolution | "adopt";

/** The choice for each conflict, by its label. Adopting is one unless `obstacleToAdopting` says why not. */
export async function chooseResolutions(
  conflicts: Conflict[],
  obstacleToAdopting: (conflict: Conflict) => Promise<string | undefined>,
): Promise<Map<string, Choice>> {
  const choices = new Map<string, Choice>();
  let forTheRest: Choice | undefined;
  for (const [index, conflict] of conflicts.entries()) {
    const choice = forTheRest
      ? { resolution: forTheRest, all: true }
      : await chooseResolution(conflict, conflicts.length - index, await obstacleToAdopting(conflict));
    choices.set(conflict.label, choice.resolution);
    if (choice.all) forTheRest = choice.resolution;
  }
  return choices;
}

async function chooseResolution(conflict: Conflict, remaining: number, obstacle: string | undefined) {
  const { label, reason, currentContent, incomingContent } = conflict;
  output.write(`\n${formatDiff(label, currentContent, incomingContent, errorColors)}\n`);
  if (obstacle) output.write(`${errorColors.dim(printable(`Bylaw ${obstacle}.`))}\n`);
  const option = (resolution: Choice, all: boolean, text: string, hint?: string) => ({
    value: { resolution, all },
    label: text,
    hint,
  });
  const options = [
    ...(obstacle ? [] : [option("adopt", false, "Adopt the edit", "move it into .bylaw/, for every agent")]),
    option("keep-current", false, "Keep what is there"),
    option("keep-incoming", false, "Take the generated version", "after a backup"),
  ];
  if (remaining > 1) {
    options.push(
      option("keep-current", true, `Keep all ${remaining}`),
      option("keep-incoming", true, `Take the generated version for all ${remaining}`),
    );
  }
  return answered(await clack.select({ message: `${printable(label)} ${REASONS[reason]}`, options, output }));
}
