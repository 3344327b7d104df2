import { throwOnErrors } from "../notice.ts";
import { Disk, type FileState, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { changeBetween, type Plan } from "./changes.ts";
import { findObstacles } from "./obstacles.ts";

/** Edits to files that the lock does not know. Each read sees the edits before it, and nothing is written. */
export interface FileDraft {
  /** A link is read as a link. */
  read(path: string): FileState | undefined;
  write(path: string, state: FileState | undefined): void;
  /** These two follow links. */
  readText(path: string): string | undefined;
  /** Keeps the file's encoding and mode. `mode` is for a new file. */
  writeText(path: string, text: string | undefined, mode?: number): void;
  /** To be applied in order. Removals come last, so a file that moves is at every moment in some place. */
  plans(backupReason?: string): Plan[];
}

/** `folder` is where paths count from. It can be outside the project, as git's hooks folder is. */
export function draftFiles(root: string, folder = root): FileDraft {
  const [project, disk] = [new Disk(root), new Disk(folder)];
  const edits = new Map<string, FileState | undefined>();
  const stateAt = (real: string) => (edits.has(real) ? edits.get(real) : disk.read(real));
  const fileOf = (state?: FileState) => (state?.kind === "file" ? state : undefined);
  return {
    read: (path) => stateAt(disk.resolveParent(path)),
    write: (path, state) => void edits.set(disk.resolveParent(path), state),
    readText(path) {
      const file = fileOf(stateAt(disk.resolve(path)));
      return file && openText(file.bytes).text;
    },
    writeText(path, text, mode = PLAIN_MODE) {
      const real = disk.resolve(path);
      const file = fileOf(stateAt(real)) ?? fileOf(disk.read(real)) ?? { kind: "file", bytes: new Uint8Array(), mode };
      edits.set(real, text === undefined ? undefined : { ...file, bytes: openText(file.bytes).encode(text) });
    },
    plans(backupReason) {
      const all = [...edits].flatMap(([path, after]) => changeBetween(path, disk.read(path), after));
      throwOnErrors(findObstacles(disk, all));
      const place = { folder: disk.root, backupReason: disk.root === project.root ? backupReason : undefined };
      return [all.filter(({ after }) => after), all.filter(({ after }) => !after)]
        .filter((changes) => changes.length > 0)
        .map((changes) => ({ root: project.root, ...place, changes, records: [], conflicts: [], notices: [] }));
    },
  };
}
