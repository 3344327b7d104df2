import { groupBy } from "../data.ts";
import { planImport } from "../import/plan-import.ts";
import { fail, keepErrors, type Notice, throwOnErrors } from "../notice.ts";
import type { Plan } from "../plan/changes.ts";
import type { PlanOptions } from "../plan/judge.ts";
import { Disk } from "../project/disk.ts";
import { isWithin } from "../project/paths.ts";
import { render } from "../render/render.ts";
import type { LoadOptions, Source } from "../source/load.ts";
import { clashes, isReproduced, outputsAfter } from "./check-exact.ts";
import { planSourceEdits, type SourceEdit } from "./edit-source.ts";
import { findEdits, type HandEdit, outputsOf } from "./find-edits.ts";
import { draftNewArtifacts, findNewSkillFiles } from "./new-files.ts";
import { byHand, refuse } from "./refuse.ts";
import { sourceOfSkillFile, type Tracing, traceEdit } from "./trace-edit.ts";

/** The members of `LoadOptions` must be those that the source was loaded with. */
export interface AdoptOptions extends Omit<LoadOptions, "root"> {
  /** Only this file, or the files in this folder, from the project root. */
  path?: string;
  /** Only the conflicts with these labels. */
  labels?: string[];
  /** Decides the conflicts that are not adopted. */
  resolve?: PlanOptions["resolve"];
}

export interface Adopted {
  path: string;
  /** The path, and the entry within a shared file. */
  label: string;
  /** The files of the source that hold it now. Empty if the edit changed only the spelling. */
  into: string[];
}

export interface Adoption {
  /** Changes the source and generates, under one backup. Absent if there is nothing to adopt. */
  plan?: Plan;
  adopted: Adopted[];
}

/** Something to adopt, and what that does to the source. */
interface Move {
  path: string;
  label: string;
  edits: SourceEdit[];
  /** Absent for a file that was added to a skill. */
  edit?: HandEdit;
}

/** Plans moving hand edits of the outputs into the source. If any cannot be moved exactly, it throws with the reasons. */
export async function planAdopt(source: Source, options: AdoptOptions = {}): Promise<Adoption> {
  const { labels, resolve } = options;
  const disk = new Disk(source.root);
  const tracing = { disk, targets: source.personal ?? source.team, outputs: outputsOf(disk, render(source)) };
  const places = options.path ? [options.path, disk.resolve(options.path)] : [];
  const isChosen = (path: string) => places.length === 0 || places.some((place) => isWithin(place, path));

  const outputs = [...tracing.outputs.values()].filter(({ path }) => isChosen(path));
  const edits = (await findEdits(disk, outputs)).filter(({ label }) => labels?.includes(label) ?? true);
  const added = labels ? [] : findNewSkillFiles(tracing, places[1]).filter(({ path }) => isChosen(path));
  const moves = await eachOrRefuse([...edits.map(toMove), ...added.map(toAddition)], tracing);
  const changes = await checkMoves(moves, tracing, { ...options, root: source.root });

  const draft = await draftNewArtifacts(source, tracing, (path) => !labels && isChosen(path));
  const adopted: Adopted[] = [
    ...moves.map(({ path, label, edits }) => ({ path, label, into: [...new Set(edits.map((edit) => edit.path))] })),
    ...draft.report.flatMap(({ path, into }) => (into ? { path, label: path, into } : [])),
  ];
  if (adopted.length === 0) {
    const left = draft.report.find(
      ({ path }) => places.includes(path) || places.includes(path.replace(/\/SKILL\.md$/, "")),
    );
    if (left) fail({ code: "cannot-adopt", path: left.path, message: `cannot adopt this: ${left.reason}` });
    return { adopted };
  }

  const taken = new Set(adopted.map(({ label }) => label));
  const { plan } = await planImport(
    { ...draft, replaced: changes },
    { ...options, resolve: (conflict) => (taken.has(conflict.label) ? "keep-incoming" : resolve?.(conflict)) },
  );
  return { plan: { ...plan, backupReason: "adopt" }, adopted };
}

interface Step<T> {
  path: string;
  label: string;
  run(tracing: Tracing): Promise<T>;
}

function toMove(edit: HandEdit): Step<Move> {
  const place = { path: edit.output.path, label: edit.label };
  return { ...place, run: async (tracing) => ({ ...place, edit, edits: await traceEdit(edit, tracing) }) };
}

function toAddition({ folder, path, ...file }: ReturnType<typeof findNewSkillFiles>[number]): Step<Move> {
  const place = { path, label: path };
  async function run(tracing: Tracing): Promise<Move> {
    const source = sourceOfSkillFile(folder, path, tracing);
    if (tracing.disk.readBytes(source)) refuse(`${source} is there, but is not generated`, byHand(source));
    return { ...place, edits: [{ path: source, ...file }] };
  }
  return { ...place, run };
}

/** Runs every step, so that one refusal does not hide the next, and names the output in each. */
async function eachOrRefuse<T>(steps: Step<T>[], tracing: Tracing): Promise<T[]> {
  const results: T[] = [];
  const refusals: Notice[] = [];
  for (const { path, label, run } of steps) {
    const errors: Notice[] = [];
    await run(tracing).then(
      (result) => results.push(result),
      (error) => keepErrors(errors, error),
    );
    const subject = label === path ? "this" : label.slice(path.length + 2, -1);
    for (const error of errors) refusals.push({ path, ...error, message: `cannot adopt ${subject}: ${error.message}` });
  }
  throwOnErrors(refusals);
  return results;
}

/** The changes to the source, once each edited output is known to come out of them again. */
async function checkMoves(moves: Move[], tracing: Tracing, options: LoadOptions) {
  const { disk } = tracing;
  const bySource = groupBy(
    moves.flatMap((move) => move.edits.map((edit) => ({ move, edit }))),
    ({ edit }) => edit.path,
  );
  const changesFor = (some: Move[]) =>
    planSourceEdits(
      disk,
      some.flatMap(({ edits }) => edits),
    );
  let together: ReturnType<typeof outputsAfter> | undefined;

  async function check(move: Move): Promise<void> {
    for (const own of move.edits) {
      const rival = bySource.get(own.path)?.find((other) => other.move !== move && clashes(own, other.edit))?.move;
      const hint = `Make the two the same, or choose this one with "bylaw adopt ${move.path}".`;
      if (rival) refuse(`${rival.label} comes from ${own.path} too, and was edited differently`, hint);
    }
    if (!move.edit) return;
    together ??= outputsAfter(changesFor(moves), options);
    const outputs = await together.catch(() => undefined);
    if (outputs && (await isReproduced(move.edit, outputs, tracing))) return;
    // Another edit may have changed this output too, or be the one at fault.
    if (await isReproduced(move.edit, await outputsAfter(changesFor([move]), options), tracing)) return;
    const source = move.edits[0]?.path ?? ".bylaw/";
    refuse(`Bylaw found no change to ${source} that gives exactly this`, byHand(source));
  }

  await eachOrRefuse(
    moves.map((move) => ({ ...move, run: () => check(move) })),
    tracing,
  );
  return changesFor(moves);
}
