import { Disk } from "../project/disk.ts";
import { projectOn } from "../project/open-project.ts";
import type { ToolContext, ToolReader, ToolSource } from "./contract.ts";

export type Tool = ToolSource & Pick<ToolReader, "id" | "name">;

/** The source of each other tool that the project uses. */
export async function readTools(root: string, readers: ToolReader[], mayRun: ToolContext["mayRun"]): Promise<Tool[]> {
  const disk = new Disk(root);
  const project = projectOn(disk);
  const tools: Tool[] = [];
  for (const reader of readers.filter((candidate) => candidate.detect(project))) {
    const { items, left, notices, settings, outputs } = await reader.read(project, { root: disk.root, mayRun });
    tools.push({ id: reader.id, name: reader.name, items, left, notices, settings, outputs });
  }
  return tools;
}
