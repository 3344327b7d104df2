import { collectErrors, fail, type Notice, throwOnErrors } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { GUARD_FOLDER, SOURCE_FOLDER } from "../project/layout.ts";
import { foldPath, isWithin } from "../project/paths.ts";
import type { RenderedFile } from "../render/rendered.ts";
import { gatherOutputs, type Output } from "./outputs.ts";

/**
 * Where an output really is. Links within the project are followed, so a linked folder or shared file stays linked;
 * a link in the place of a whole file is left for the planner.
 */
export function locateOutput(disk: Disk, path: string, isShared: boolean): string {
  const real = isShared ? disk.resolve(path) : disk.resolveParent(path);
  if (isWithin(disk.resolveParent(GUARD_FOLDER), real)) return real;
  if (!isWithin(foldPath(disk.resolve(SOURCE_FOLDER)), foldPath(real))) return real;
  const hint = "Bylaw never writes over its source. Remove the link.";
  fail({ code: "unsafe-path", path, message: `this output would land in the source, at ${real}`, hint });
}

export function locateOutputs(disk: Disk, files: RenderedFile[], notices: Notice[]): Output[] {
  const errors: Notice[] = [];
  const locate = ({ path, kind }: RenderedFile) =>
    collectErrors(errors, () => locateOutput(disk, path, kind !== "file")) ?? path;
  const outputs = gatherOutputs(files, notices, locate);
  throwOnErrors(errors);
  return outputs;
}
