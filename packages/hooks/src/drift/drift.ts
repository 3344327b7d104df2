import type { Check, Finding, Run } from "../run/check.ts";
import { recall, remember } from "./memory.ts";

/** What the staged source and outputs came to. */
export interface Verdict {
  findings: Finding[];
  /** By the skill's folder. These stop only a commit that touches the skill. */
  skills: Record<string, Finding[]>;
  /** The paths in the index that the verdict depends on. Absent if it depends on more than those and `borrowed`. */
  places?: string[];
  /** The files and folders outside the index that it depends on. */
  borrowed: string[];
}

export const drift = (): Check => ({ stages: ["pre-commit"], inspect });

async function inspect(run: Run): Promise<Finding[]> {
  const { findings, skills } = recall(run) ?? remember(run, await (await import("./judge-index.ts")).judgeIndex(run));
  const isTouched = (folder: string) => run.files.some(({ path }) => path.startsWith(folder));
  return [...findings, ...Object.entries(skills).flatMap(([folder, flaws]) => (isTouched(folder) ? flaws : []))];
}
