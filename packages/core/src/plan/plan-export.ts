import { compareText, type Data, isMap, lookUp } from "../data.ts";
import { fail, throwOnErrors } from "../notice.ts";
import { Disk, EXECUTABLE_MODE, type FileState, PLAIN_MODE } from "../project/disk.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { foldPath, isPlainPath, isWithin } from "../project/paths.ts";
import { cleanText } from "../project/text.ts";
import type { LayerFiles } from "../remote.ts";
import { type Change, type Conflict, changeBetween, type Plan } from "./changes.ts";
import { fingerprint } from "./fingerprint.ts";
import { findObstacles } from "./obstacles.ts";

/** It lies in the exported folder, which may be ignored, moved, or a repository of its own. */
const RECORD = ".bylaw-export.json";

/**
 * Plans these files in a folder of the project. The rules of ownership hold: what an earlier export wrote is replaced
 * or removed, and anything else in the way is a conflict, unless `force` replaces it after a backup.
 */
export function planExport(root: string, folder: string, files: LayerFiles, force = false): Plan {
  const disk = new Disk(root);
  const base = folder && disk.resolve(folder);
  if (isWithin(foldPath(disk.resolve(SOURCE_FOLDER)), foldPath(base))) {
    fail({
      code: "unsafe-path",
      path: folder,
      message: "an export cannot go into the source",
      hint: "Name another folder.",
    });
  }
  const locate = (name: string) => disk.resolveParent(base ? `${base}/${name}` : name);
  const recordPath = locate(RECORD);
  const recordState = disk.read(recordPath);
  const recorded = readRecord(recordState);

  const changes: Change[] = [];
  const conflicts: Conflict[] = [];
  let needsBackup = false;
  for (const name of new Set([...Object.keys(recorded).filter(isPlainPath), ...files.keys()].sort(compareText))) {
    const path = locate(name);
    const [before, file] = [disk.read(path), files.get(name)];
    const after = file && fileState(file);
    const isOurs = !before || (before.kind === "file" && fingerprint(before.bytes) === lookUp(recorded, name));
    const due = changeBetween(path, before, after);
    if (due.length === 0 || (!isOurs && !after)) continue;
    // Only the record vouches for a file that goes, and a repository can bring any record.
    needsBackup ||= !isOurs || !after;
    if (isOurs || force) changes.push(...due);
    else conflicts.push(conflictOver(path, Object.hasOwn(recorded, name), before, after));
  }
  const hashes = [...files.keys()].sort(compareText).map((name) => [name, fingerprint(files.get(name)?.bytes ?? "")]);
  const bytes = Buffer.from(`${JSON.stringify(Object.fromEntries(hashes), null, 2)}\n`);
  const records = changeBetween(recordPath, recordState, { kind: "file", bytes, mode: PLAIN_MODE });
  throwOnErrors(findObstacles(disk, [...changes, ...records]));
  return {
    root: disk.root,
    changes,
    records,
    conflicts,
    backupReason: needsBackup ? "export" : undefined,
    notices: [],
  };
}

/** Plans files that are the user's from then on. Another file in the way is a conflict, unless `force` replaces it. */
export function planFiles(root: string, files: LayerFiles, force = false): Plan {
  const disk = new Disk(root);
  const changes = [...files].flatMap(([name, file]) => {
    const path = disk.resolveParent(name);
    return changeBetween(path, disk.read(path), fileState(file));
  });
  throwOnErrors(findObstacles(disk, changes));
  const replaced = changes.filter(({ before }) => before);
  const conflicts = force ? [] : replaced.map(({ path, before, after }) => conflictOver(path, false, before, after));
  const backupReason = replaced.length > 0 ? "export" : undefined;
  return { root: disk.root, changes, records: [], conflicts, backupReason, notices: [] };
}

function fileState({ bytes, executable }: { bytes: Uint8Array; executable: boolean }): FileState {
  return { kind: "file", bytes, mode: executable ? EXECUTABLE_MODE : PLAIN_MODE };
}

function conflictOver(path: string, wasOurs: boolean, current?: FileState, incoming?: FileState): Conflict {
  const textOf = (state?: FileState) =>
    state?.kind === "file" ? (state.bytes.includes(0) ? "(binary)" : cleanText(state.bytes)) : (state?.to ?? "");
  const reason = current?.kind === "link" ? "link" : wasOurs ? "edited" : "not-ours";
  return { path, label: path, reason, currentContent: textOf(current), incomingContent: textOf(incoming) };
}

/** A record that cannot be read owns nothing. */
function readRecord(state: FileState | undefined): Record<string, Data | undefined> {
  try {
    const data = state?.kind === "file" ? JSON.parse(cleanText(state.bytes)) : {};
    return isMap(data) ? data : {};
  } catch {
    return {};
  }
}
