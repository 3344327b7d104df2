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

export async function choosePreset(presets: { name: string; description?: string }[], usual = "") {
  const named = presets.map(({ name, description }) => ({ value: name, label: name, hint: description }));
  const options = [...named, { value: "", label: "none" }];
  const message = "Start from which preset?";
  return answered(await clack.select({ message, options, initialValue: usual, output })) || undefined;
}

export async function chooseBackup(backups: Backup[]): Promise<string> {
  const options = backups.map((backup) => ({ value: backup.id, label: describeBackup(backup) }));
  return answered(await clack.select({ message: "Go back to which backup?", options, maxItems: 10, output }));
}

/** The choice for each conflict, by its label. */
export async function chooseResolutions(
  conflicts: Conflict[],
  incoming = "the generated version",
): Promise<Map<string, Resolution>> {
  const choices = new Map<string, Resolution>();
  let forTheRest: Resolution | undefined;
  for (const [index, conflict] of conflicts.entries()) {
    const choice = forTheRest
      ? { resolution: forTheRest, all: true }
      : await chooseResolution(conflict, conflicts.length - index, incoming);
    choices.set(conflict.label, choice.resolution);
    if (choice.all) forTheRest = choice.resolution;
  }
  return choices;
}

async function chooseResolution(
  { label, reason, currentContent, incomingContent }: Conflict,
  remaining: number,
  incoming: string,
) {
  output.write(`\n${formatDiff(label, currentContent, incomingContent, errorColors)}\n`);
  const option = (resolution: Resolution, all: boolean, text: string, hint?: string) => ({
    value: { resolution, all },
    label: text,
    hint,
  });
  const options = [
    option("keep-current", false, "Keep what is there"),
    option("keep-incoming", false, `Take ${incoming}`, "after a backup"),
  ];
  if (remaining > 1) {
    options.push(
      option("keep-current", true, `Keep all ${remaining}`),
      option("keep-incoming", true, `Take ${incoming} for all ${remaining}`),
    );
  }
  return answered(await clack.select({ message: `${printable(label)} ${REASONS[reason]}`, options, output }));
}
