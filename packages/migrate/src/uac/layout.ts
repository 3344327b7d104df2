import type { DataMap } from "@bylaw/core";
import picomatch from "picomatch";
import type { Migration } from "../migration.ts";
import { type Target, valueFor } from "../targets.ts";
import { textOf, textsOf } from "../values.ts";

export const DEFAULT_FOLDER = ".universal-ai-config";

/** Where a config says that the templates are, and whom each is for. */
export interface Layout {
  /** The strongest first. */
  folders: string[];
  audienceOf(path: string): Target[];
  /** Leaves alone what an earlier folder has under the same name. */
  firstOfEach<T extends { name: string; path: string }>(found: T[]): T[];
}

export function layoutOf(migration: Migration, configPath: string, config: DataMap): Layout {
  const named = [textOf(config.templatesDir) ?? DEFAULT_FOLDER, ...textsOf(config.additionalTemplateDirs)];
  const folders = named.flatMap((written) => {
    const folder = written.replaceAll("\\", "/").replace(/^\.\/|\/$/g, "");
    if (!/^~|(^|\/)node_modules\//.test(folder) && migration.project.realPath(folder) !== undefined) return folder;
    const message = `the templates in ${written} are not the project's own, so they are not imported`;
    migration.warn(
      "unmigrated-folder",
      configPath,
      message,
      "Give them a .bylaw/ of their own, and list it under extends.",
    );
    return [];
  });

  const types = textsOf(config.types);
  const exclusions = new Map(
    migration.targets.map((target) => {
      const globs = textsOf(valueFor(target, config.exclude)).filter(Boolean);
      return [target, picomatch(globs, { dot: true })];
    }),
  );
  return {
    folders,
    audienceOf(path) {
      const inFolder = path.slice((folders.find((folder) => path.startsWith(`${folder}/`))?.length ?? 0) + 1);
      const isGenerated = types.length === 0 || types.some((type) => inFolder.startsWith(`${type}/`));
      return migration.targets.filter((target) => isGenerated && !exclusions.get(target)?.(inFolder));
    },
    firstOfEach(found) {
      const first = new Map(found.toReversed().map((item) => [item.name, item]));
      return found.filter((item) => {
        const winner = first.get(item.name);
        if (winner !== item) migration.leave(item.path, `${winner?.path} has the same name, and wins`);
        return winner === item;
      });
    },
  };
}
