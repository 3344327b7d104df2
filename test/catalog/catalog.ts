import { join } from "node:path";
import { apply, planAdd, readCollection } from "../../packages/core/dist/index.js";
import { REPOSITORY } from "../support/project.ts";

export const PRESETS = ["minimal", "balanced", "strict", "fullstack", "power-user"];

/** As the CLI ships it. */
export const shipped = (folder) => readCollection(join(REPOSITORY, "packages/cli/dist/catalog", folder), "catalog");

export const CATALOG = shipped("templates");

export async function install(project, isWanted, collection = CATALOG) {
  const copies = collection.templates.filter(isWanted).map((template) => ({ template }));
  await apply(planAdd(project.root, copies));
  return project;
}
