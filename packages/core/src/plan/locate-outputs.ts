import { collectErrors, fail, type Notice, throwOnErrors } from "../notice.ts";
import type { Disk } from "../project/disk.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { foldPath, isWithin } from "../project/paths.ts";
import type { Rendering } from "../render/render.ts";
import type { RenderedFile } from "../render/rendered.ts";
import { gatherOutputs, type Output } from "./outputs.ts";

/**
 * Where an output really is. Links within the project are followed, so a linked folder or shared file stays linked;
 * a link in the place of a whole file is left for the planner.
 */
export function locateOutput(disk: Disk, path: string, isShared: boolean): string {
  const real = isShared ? disk.resolve(path) : disk.resolveParent(path);
  if (!isWithin(foldPath(disk.resolve(SOURCE_FOLDER)), foldPath(real))) return real;
  const hint = "Bylaw never writes over its source. Remove the link.";
  fail({ code: "unsafe-path", path, message: `this output would land in the source, at ${real}`, hint });
}

export interface WantedOutputs {
  team: Output[];
  /** The same list, unless `bylaw.local.yaml` changes something. */
  personal: Output[];
}

export function locateOutputs(disk: Disk, rendering: Rendering, notices: Notice[]): WantedOutputs {
  const errors: Notice[] = [];
  const locate = ({ path, kind }: RenderedFile) =>
    collectErrors(errors, () => locateOutput(disk, path, kind !== "file")) ?? path;
  const team = gatherOutputs(rendering.team, notices, locate);
  const personal = rendering.personal ? gatherOutputs(rendering.personal, notices, locate) : team;
  throwOnErrors(errors);
  return { team, personal };
}
