import type { Migration } from "../migration.ts";

export const FOLDER = ".rulesync";

/** The first of a JSON file's spellings that the project has. */
export function findJson({ project }: Migration, name: string): string {
  const paths = [`${name}.jsonc`, `${name}.json`, `.${name}.json`].map((file) => `${FOLDER}/${file}`);
  return paths.find((path) => project.exists(path)) ?? `${FOLDER}/${name}.jsonc`;
}
