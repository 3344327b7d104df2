import type { Adapter, Project } from "../adapter.ts";
import type { ImportedItem } from "../import/contract.ts";
import { draftImport } from "../import/draft-import.ts";
import { originsOf } from "../import/findings.ts";
import { listIgnored } from "../import/git-ignored.ts";
import { readOwnership } from "../plan/ownership.ts";
import { listFilesBelow } from "../project/list-project.ts";
import { isWithin, parentOf } from "../project/paths.ts";
import type { Source } from "../source/load.ts";
import type { Target } from "../target.ts";
import type { Tracing } from "./trace-edit.ts";

const ARTIFACTS: ImportedItem["kind"][] = ["rule", "skill", "agent", "command"];

/** An import of only the rules, skills, subagents and commands that people have put beside the outputs. */
export function draftNewArtifacts(source: Source, { disk, outputs }: Tracing, isChosen: (path: string) => boolean) {
  const { owned } = readOwnership(disk);
  const limited = (target: Target): Target => {
    const { adapter } = target;
    const homes = [adapter.paths.home, adapter.paths.shared?.skills ?? adapter.paths.home];
    const isNew = (item: ImportedItem) =>
      ARTIFACTS.includes(item.kind) &&
      !item.from.key &&
      homes.some((home) => isWithin(home, item.from.path)) &&
      ![outputs, owned.files].some((files) => files.has(disk.resolveParent(item.from.path))) &&
      originsOf(item).some(({ path }) => isChosen(path));
    const importNew: Adapter["import"] = async (project: Project) => {
      const { items = [], left = [], notices = [] } = (await adapter.import?.(project)) ?? {};
      const isMeant = (path = "") => isChosen(path) && !outputs.has(path) && homes.some((home) => isWithin(home, path));
      return {
        items: items.filter(isNew),
        left: left.filter(({ path }) => isMeant(path)),
        notices: notices.filter(({ path }) => isMeant(path)),
      };
    };
    return { ...target, adapter: { ...adapter, import: importNew } };
  };
  const team = source.team.map(limited);
  return draftImport({ root: source.root, adapters: [], source: { ...source, team } });
}

/** The files that people have added to generated skills. One that git ignores is personal, unless it is `named`. */
export function findNewSkillFiles({ disk, outputs }: Tracing, named: string | undefined) {
  const { owned } = readOwnership(disk);
  const folders = new Set([...outputs.values()].flatMap(({ folder }) => folder ?? []));
  const added = [...folders].flatMap((folder) =>
    listFilesBelow(disk, disk.resolve(folder))
      .filter((path) => !outputs.has(path) && !owned.files.has(path))
      .map((path) => ({ folder, path })),
  );
  const ignored = added.length > 0 ? listIgnored(disk.root) : new Set();
  const isIgnored = (path: string): boolean => path !== "" && (ignored.has(path) || isIgnored(parentOf(path)));
  return added.flatMap(({ folder, path }) => {
    const state = path === named || !isIgnored(path) ? disk.read(path) : undefined;
    return state?.kind === "file" ? { folder, path, bytes: state.bytes, mode: state.mode } : [];
  });
}
