import type { Project } from "../adapter.ts";
import type { Situation } from "./loaded.ts";
import type { Scan } from "./scan.ts";

/** The loops that every adapter's `loads` needs. `agent` is its name, for notices. */
export async function openScan(project: Project, situation: Situation, agent: string): Promise<Scan> {
  // Its parsers would slow every other command.
  const { Scan } = await import("./scan.ts");
  return new Scan(project, situation, agent);
}
