import { hash } from "node:crypto";
import { collectErrors } from "../notice.ts";
import { type Change, changeBetween } from "../plan/changes.ts";
import { Disk, type FileState } from "../project/disk.ts";
import { asBuffer } from "../project/text.ts";

// Generating can always start again from the source. A plan that changes the source cannot: half an import is
// neither the old project nor the new. So it lists its steps beside the staged files, for the next run to finish.

export const TO_DO_FILE = "to-do.json";

interface ToDoList {
  /** The steps begin only once this backup is whole. Without it, the list is void. */
  backup?: string;
  /** In the order of staging, which numbers the files. */
  steps: { path: string; before: string | null; staged: number | null }[];
}

const digestOf = (state: FileState | undefined) =>
  state ? hash("sha256", state.kind === "link" ? `-> ${state.to}` : state.bytes, "hex") : null;

/** `first` is the number of the first staged file. */
export function printToDoList(changes: Change[], first: number, backup: string | undefined): string {
  let staged = first;
  const steps = changes.map(({ path, before, after }) => ({
    path,
    before: digestOf(before),
    staged: after ? staged++ : null,
  }));
  return JSON.stringify({ backup, steps } satisfies ToDoList);
}

/** The steps of a staging folder that are still to do. A file that someone has changed since is left to them. */
export function readToDoList(disk: Disk, folder: string): { backup?: string; changes: Change[] } {
  const { backup, steps } = parseList(disk.readBytes(`${folder}/${TO_DO_FILE}`));
  // A real folder may take the place of a link to one.
  const isGoingLink = ({ path, staged }: ToDoList["steps"][number]) =>
    staged === null && collectErrors([], () => disk.stat(disk.resolveParent(path))?.isSymbolicLink());
  const links = steps.filter(isGoingLink);
  const unlinked = new Disk(disk.root, links);
  const changes = steps.flatMap((step) => {
    const view = links.includes(step) ? disk : unlinked;
    const read = () => {
      const after = step.staged === null ? undefined : disk.read(`${folder}/${Number(step.staged)}`);
      const current = view.read(view.resolveParent(step.path));
      const isDue = (after || step.staged === null) && digestOf(current) === step.before;
      return isDue ? changeBetween(view.resolveParent(step.path), current, after) : [];
    };
    return collectErrors([], read) ?? [];
  });
  return { backup, changes };
}

/** Anyone can commit such a file, so what is malformed counts as nothing to do. */
function parseList(bytes: Uint8Array | undefined): ToDoList {
  try {
    const { backup, steps }: ToDoList = JSON.parse(asBuffer(bytes as Uint8Array).toString());
    return { backup, steps: steps.filter(({ path }) => typeof path === "string") };
  } catch {
    return { steps: [] };
  }
}
