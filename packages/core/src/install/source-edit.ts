import { compareText } from "../data.ts";
import { type Notice, throwOnErrors } from "../notice.ts";
import { type Change, type Conflict, changeBetween, type Plan, type Resolution } from "../plan/changes.ts";
import { findObstacles } from "../plan/obstacles.ts";
import { Disk, EXECUTABLE_MODE, type FileState, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { foldPath } from "../project/paths.ts";
import { lineEndOf } from "../project/text.ts";
import { SourceReader } from "../source/source-reader.ts";
import { findItems, type Item } from "./find-items.ts";
import { idOf, mainPathOf, type Named } from "./kinds.ts";

export const RECEIPTS = "installed";

/** A plan for the source, which also says what it does to each item. */
export interface SourcePlan extends Plan {
  steps: Step[];
}

export interface Step extends Named {
  action: "add" | "replace" | "merge" | "remove" | "keep";
  /** The main file, from the project root. */
  path: string;
  version?: number;
  /** What it is a copy of. */
  template?: string;
}

export interface EditOptions {
  /** Settles a conflict, or leaves it open. */
  resolve?(conflict: Conflict): Resolution | undefined;
  /** Changes to the source that are not applied yet. The plan includes them. */
  after?: Change[];
}

/** Gathers changes to `.bylaw/`, and reads it as it would then be. Paths are within it. */
export class SourceEdit {
  readonly disk: Disk;
  readonly reader: SourceReader;
  /** As they are on disk. A source with errors must stay open to mending, so those are passed over. */
  readonly items: Item[];
  readonly notices: Notice[] = [];
  readonly #steps: Step[] = [];
  readonly #conflicts: Conflict[] = [];
  readonly #wanted = new Map<string, FileState | undefined>();
  readonly #options: EditOptions;
  /** Set when something that a person may have written is replaced or removed. */
  needsBackup = false;

  constructor(root: string, options: EditOptions = {}) {
    this.disk = new Disk(root);
    this.reader = new SourceReader(this.disk.root, false, []);
    this.items = this.disk.stat(SOURCE_FOLDER) ? findItems(this.reader, SOURCE_FOLDER).items : [];
    this.#options = options;
    for (const { path, after } of options.after ?? []) this.#wanted.set(path, after);
  }

  read(name: string): Uint8Array | undefined {
    const state = this.#stateOf(this.#locate(name));
    return state?.kind === "file" ? state.bytes : undefined;
  }

  write(name: string, bytes: Uint8Array, executable = false): void {
    const path = this.#locate(name);
    const before = this.#stateOf(path);
    const kept = before?.kind === "file" && (!executable || before.mode & 0o100) ? before.mode : undefined;
    this.#wanted.set(path, { kind: "file", bytes, mode: kept ?? (executable ? EXECUTABLE_MODE : PLAIN_MODE) });
  }

  /** Text with LF line ends, saved in the way that the file already is. */
  writeText(name: string, text: string): void {
    const { text: before, encode } = openText(this.read(name) ?? new Uint8Array());
    this.write(name, encode(text.replaceAll("\n", lineEndOf(before))));
  }

  /** A link is removed itself, and never what it leads to. */
  remove(name: string): void {
    this.#wanted.set(this.disk.resolveParent(`${SOURCE_FOLDER}/${name}`), undefined);
  }

  /** The file that already has this name. Skills and commands share one menu, and some systems ignore case. */
  holderOf({ kind, name }: Named): string | undefined {
    const kinds = kind === "skill" || kind === "command" ? (["skill", "command"] as const) : [kind];
    const rivals = kinds.map((kind) => ({ kind, name }));
    const ids = rivals.map((rival) => foldPath(idOf(rival)));
    const item = this.items.find((item) => ids.includes(foldPath(idOf(item))));
    const paths = rivals.map((rival) => `${SOURCE_FOLDER}/${mainPathOf(rival)}`);
    return item?.main.path ?? paths.find((path) => this.#stateOf(this.disk.resolveParent(path)));
  }

  settle(conflict: Conflict): Resolution | undefined {
    const resolution = this.#options.resolve?.(conflict);
    if (!resolution) this.#conflicts.push(conflict);
    return resolution;
  }

  tell(action: Step["action"], { kind, name }: Named, details: Partial<Step> = {}): void {
    this.#steps.push({ action, kind, name, path: `${SOURCE_FOLDER}/${mainPathOf({ kind, name })}`, ...details });
  }

  finish(reason: string): SourcePlan {
    const { disk } = this;
    const all = [...this.#wanted]
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([path, after]) => changeBetween(path, disk.read(path), after));
    throwOnErrors(findObstacles(disk, all));
    const receipts = `${disk.resolve(SOURCE_FOLDER)}/${RECEIPTS}/`;
    const isReceipt = ({ path }: Change) => path.startsWith(receipts);
    return {
      root: disk.root,
      changes: all.filter((change) => !isReceipt(change)),
      records: all.filter(isReceipt),
      conflicts: this.#conflicts,
      backupReason: this.needsBackup ? reason : undefined,
      notices: this.notices,
      steps: this.#steps,
    };
  }

  #locate(name: string): string {
    return this.disk.resolve(`${SOURCE_FOLDER}/${name}`);
  }

  #stateOf(path: string): FileState | undefined {
    return this.#wanted.has(path) ? this.#wanted.get(path) : this.disk.read(path);
  }
}
