import { readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { checkSize, LIMITS } from "../limits.ts";
import { fail, type Notice, type Position } from "../notice.ts";
import { Disk, type FileState, type Pending } from "../project/disk.ts";
import { errorCodeOf, explainFailure } from "../project/file-errors.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { findRepository } from "../project/open-project.ts";
import { isInGitFolder, leavesFolder, relativePath } from "../project/paths.ts";
import type { RemoteLayer } from "../remote.ts";
import { decodeSource } from "./decode-source.ts";

export interface SourceFile {
  /** From the project root. */
  path: string;
  /** From the folder of its layer, such as `rules/api.md`. */
  pathInLayer: string;
  size: number;
  executable: boolean;
  /** Of a file in a remote layer, or one that is planned and not yet written. */
  bytes?: Uint8Array;
}

/** The one door to the source's files. It keeps to the limits, and to the repository unless the user has consented. */
export class SourceReader {
  readonly root: string;
  readonly checkout: string;
  readonly notices: Notice[];
  readonly disk: Disk;
  /** The files that are planned for the project's own layer, by their paths. */
  readonly planned: Map<string, SourceFile>;
  readonly #pending: Map<string, FileState | undefined>;
  readonly #repository: string;
  readonly #trusted: boolean;

  constructor(
    root: string,
    trusted: boolean,
    notices: Notice[],
    { pending = [], checkout = root }: { pending?: Pending; checkout?: string } = {},
  ) {
    this.disk = new Disk(root, pending);
    this.planned = plannedFiles(this.disk, pending);
    this.#pending = new Map(pending.map(({ path, after }) => [path, after]));
    this.root = root;
    this.checkout = checkout;
    this.notices = notices;
    this.#trusted = trusted;
    this.#repository = findRepository(root) ?? root;
  }

  requireTrust(position: Partial<Position>, reason: string): void {
    if (this.#trusted) return;
    fail({
      code: "needs-trust",
      ...position,
      message: `${reason}, which needs your consent`,
      hint: "If you trust this project, pass --trust once. In CI, set BYLAW_TRUST=1.",
    });
  }

  /** What is at a path that may be, or may pass through, a link. */
  inspect(path: string, position: Position = { path }): Stats | undefined {
    const real = explainFailure("read", path, () => realPathIfAny(join(this.root, path)));
    if (real === undefined) return undefined;
    const inRepository = relativePath(this.#repository, real);
    if (leavesFolder(inRepository) || isInGitFolder(inRepository)) {
      this.requireTrust(position, `${path} leads outside the repository`);
    }
    return statSync(real);
  }

  /** A layer's folder may be one that is only planned. */
  realPath(folder: string): string {
    return realPathIfAny(join(this.root, folder)) ?? join(this.root, folder);
  }

  findFile(layer: string, name: string): SourceFile | undefined {
    if (this.planned.has(`${layer}/${name}`)) return this.planned.get(`${layer}/${name}`);
    const stats = this.inspect(`${layer}/${name}`);
    return stats?.isFile() ? describeFile(layer, name, stats) : undefined;
  }

  readBytes(file: SourceFile, limit: number): Uint8Array {
    checkSize(file.path, file.size, limit);
    const planned = file.bytes ?? this.#plannedBehindLink(file.path);
    return planned ?? explainFailure("read", file.path, () => readFileSync(`${this.root}/${file.path}`));
  }

  /** A change is planned for the file that a link in the source leads to, not for the link. */
  #plannedBehindLink(path: string): Uint8Array | undefined {
    if (this.#pending.size === 0) return undefined;
    const state = this.#pending.get(relativePath(this.root, this.realPath(path)));
    return state?.kind === "file" ? state.bytes : undefined;
  }

  readText(file: SourceFile): string {
    return decodeSource(this.readBytes(file, LIMITS.textFileBytes), file.path, this.notices);
  }
}

export function describeFile(
  layer: string,
  pathInLayer: string,
  { size, mode }: Pick<Stats, "size" | "mode">,
): SourceFile {
  return { path: `${layer}/${pathInLayer}`, pathInLayer, size, executable: (mode & 0o100) !== 0 };
}

export function remoteFiles(folder: string, { files }: RemoteLayer): SourceFile[] {
  return [...files].map(([pathInLayer, file]) => ({
    ...file,
    path: `${folder}/${pathInLayer}`,
    pathInLayer,
    size: file.bytes.length,
  }));
}

function plannedFiles(disk: Disk, pending: Pending): Map<string, SourceFile> {
  const files = new Map<string, SourceFile>();
  for (const { path: real, after } of pending) {
    const folder = `${disk.resolve(SOURCE_FOLDER)}/`;
    if (after?.kind !== "file" || !real.startsWith(folder)) continue;
    const { bytes, mode } = after;
    const file = describeFile(SOURCE_FOLDER, real.slice(folder.length), { size: bytes.length, mode });
    files.set(file.path, { ...file, bytes });
  }
  return files;
}

function realPathIfAny(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"].includes(errorCodeOf(error) ?? "")) return undefined;
    throw error;
  }
}
