import type { NormalizedConfig } from "../config.ts";

/** A folder in which people start an agent. */
export interface StartFolder {
  /** Goes before a path to place it here: empty for the root, or such as `packages/api/`. */
  prefix: string;
  /** The way back: empty for the root, or such as `../../`. */
  toRoot: string;
  /** A glob from the root as seen from here, unless it lies elsewhere or cannot be said from here. */
  rebase(glob: string): string | undefined;
}

/** The root and each workspace, for an agent that reads its settings only where it starts. */
export function startFolders({ workspaces }: NormalizedConfig): StartFolder[] {
  return ["", ...workspaces.map((folder) => `${folder}/`)].map((prefix) => {
    const steps = prefix.split("/").slice(0, -1);
    const rebase = (glob: string) => {
      const own = glob.split("/");
      if (own[0] === "~") return glob;
      const parting = steps.findIndex((step, index) => own[index] !== step && own[index] !== "*");
      if (parting < 0) return own.slice(steps.length).join("/") || "**";
      return own[parting] === "**" ? own.slice(parting).join("/") : undefined;
    };
    return { prefix, toRoot: "../".repeat(steps.length), rebase };
  });
}
