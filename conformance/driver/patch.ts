import type { Step } from "./client.ts";

/** A change to a file, as GPT models write it for `apply_patch`. */
export function patchFor(step: Extract<Step, { create: string } | { edit: string }>, root: string): string {
  const lines =
    "create" in step
      ? [`*** Add File: ${root}/${step.create}`, step.text.replace(/\n$/, "").replace(/^/gm, "+")]
      : [`*** Update File: ${root}/${step.edit}`, "@@", `-${step.from}`, `+${step.to}`];
  return ["*** Begin Patch", ...lines, "*** End Patch"].join("\n");
}
