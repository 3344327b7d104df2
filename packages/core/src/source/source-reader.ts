import { readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { checkSize, LIMITS } from "../limits.ts";
import { fail, type Notice, type Position } from "../notice.ts";
import { errorCodeOf, explainFailure } from "../project/file-errors.ts";
import { findAbove } from "../project/open-project.ts";
import { isInGitFolder, leavesFolder, relativePath } from "../project/paths.ts";
import { cleanText, detectEncoding, lineAt } from "../project/text.ts";

export interface SourceFile {
  /** From the project root. */
  path: string;
  /** From the folder of its layer, such as `rules/api.md`. */
  pathInLayer: string;
  size: number;
  executable: boolean;
}

/** The one door to the source's files. It keeps to the limits, and to the repository unless the user has consented. */
export class SourceReader {
  readonly root: string;
  readonly notices: Notice[];
  readonly #repository: string;
  readonly #trusted: boolean;

  constructor(root: string, trusted: boolean, notices: Notice[]) {
    this.root = root;
    this.notices = notices;
    this.#trusted = trusted;
    this.#repository = findAbove(root, ".git") ?? root;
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

  findFile(layer: string, name: string): SourceFile | undefined {
    const stats = this.inspect(`${layer}/${name}`);
    return stats?.isFile() ? describeFile(layer, name, stats) : undefined;
  }

  readBytes(file: SourceFile, limit: number): Uint8Array {
    checkSize(file.path, file.size, limit);
    return explainFailure("read", file.path, () => readFileSync(`${this.root}/${file.path}`));
  }

  readText(file: SourceFile): string {
    const { path } = file;
    const bytes = this.readBytes(file, LIMITS.textFileBytes);
    const encoding = detectEncoding(bytes);
    const text = cleanText(bytes, encoding);
    if (text.includes("\0")) {
      const line = lineAt(text, text.indexOf("\0"));
      fail({ code: "not-text", path, line, message: "this is not a text file", hint: "Save it as UTF-8." });
    }
    if (encoding === "windows-1252") {
      this.notices.push({
        code: "legacy-encoding",
        level: "warning",
        path,
        line: lineAt(text, text.search(/[^\p{ASCII}]/u)),
        message: "the file is not UTF-8, so it was read as Windows-1252",
        hint: "Save it as UTF-8.",
      });
    }
    return text;
  }
}

export function describeFile(layer: string, pathInLayer: string, { size, mode }: Stats): SourceFile {
  return { path: `${layer}/${pathInLayer}`, pathInLayer, size, executable: (mode & 0o100) !== 0 };
}

function realPathIfAny(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP"].includes(errorCodeOf(error) ?? "")) return undefined;
    throw error;
  }
}
