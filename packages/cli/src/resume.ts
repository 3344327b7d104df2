import { readdirSync } from "node:fs";
import { join } from "node:path";
import { findRoot } from "./find-root.ts";
import type { CommonOptions, Outcome } from "./outcome.ts";

/** Runs a command that writes, once the work of a run that was cut short has been finished. */
export async function afterResuming(name: string, options: CommonOptions, command: () => Promise<Outcome>) {
  const root = rootWithStaging(options);
  const finished = root ? await (await import("@bylaw/core")).finishInterrupted(root) : [];
  if (finished.length === 0) return command();

  const message = "an earlier run was cut short, and has now been finished";
  // Reverting once more would undo the revert that was wanted.
  const isDone = name === "revert" && finished.includes("revert");
  const outcome: Outcome = isDone ? { data: { type: "revert", dryRun: false, changes: [] } } : await command();
  return { ...outcome, notices: [{ code: "resumed", level: "info" as const, message }, ...(outcome.notices ?? [])] };
}

/** A look that costs nothing, so that the usual run need not load the rest. */
function rootWithStaging(options: CommonOptions): string | undefined {
  try {
    const root = findRoot(options);
    return readdirSync(join(root, ".bylaw/local")).some((name) => name.startsWith("staging-")) ? root : undefined;
  } catch {
    return undefined;
  }
}
