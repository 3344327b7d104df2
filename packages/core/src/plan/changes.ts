import type { Notice } from "../notice.ts";
import { type FileState, sameState } from "../project/disk.ts";

export interface Change {
  action: "create" | "update" | "delete";
  /** From the project root. */
  path: string;
  before?: FileState;
  after?: FileState;
  /** The targets whose part of the file changes. Empty for Bylaw's own files. */
  targets: string[];
}

export interface Conflict {
  path: string;
  /** The path, and the entry within a shared file. It is unique in a plan. */
  label: string;
  reason: "edited" | "not-ours" | "link";
  currentContent: string;
  incomingContent: string;
}

export type Resolution = "keep-current" | "keep-incoming";

/** What would bring a project in line. Nothing has been written yet. */
export interface Plan {
  root: string;
  /** For files that are neither source nor output: where their paths count from. Only the root can be backed up. */
  folder?: string;
  changes: Change[];
  /** Changes to Bylaw's records. They are written last. */
  records: Change[];
  /** What still needs a decision. A plan with conflicts cannot be applied. */
  conflicts: Conflict[];
  /** Why a backup must be made first, if one must. */
  backupReason?: string;
  /** The ownership that the plan leads to, noted before any write in case the run is cut short. */
  journal?: string;
  notices: Notice[];
}

/** The change from one state to another, as a list that is empty when there is none. */
export function changeBetween(
  path: string,
  before: FileState | undefined,
  after: FileState | undefined,
  targets: string[] = [],
): Change[] {
  const modeOf = (state?: FileState) => (state?.kind === "file" ? state.mode & 0o100 : 0);
  const hasSameMode = process.platform === "win32" || modeOf(before) === modeOf(after);
  if (sameState(before, after) && hasSameMode) return [];
  return [{ action: !before ? "create" : after ? "update" : "delete", path, before, after, targets }];
}
