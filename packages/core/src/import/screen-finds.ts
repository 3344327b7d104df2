import picomatch from "picomatch";
import { groupBy } from "../data.ts";
import type { Disk } from "../project/disk.ts";
import { isWithin, parentOf } from "../project/paths.ts";
import { listIgnored } from "./git-ignored.ts";
import { type Find, idOf } from "./ledger.ts";
import type { Merging } from "./merge/merging.ts";

/** What lies in these is input for tests, or someone else's code. */
const NOT_OURS = /(^|\/)(_*fixtures?_*|test-?data|vendor|third[_-]party)\//i;
const MAY_BE_COPY = /(^|\/)_?(templates?|examples?|samples?|starters?|demos?)\//i;

/** Leaves alone the finds that are not the team's to move. Returns the finds, less a skill's personal files. */
export function screenFinds(merging: Merging, disk: Disk, finds: Find[], exclude: string[]): Find[] {
  const { project, ledger, targets, adapters, notices } = merging;
  const ignored = listIgnored(disk.root);
  const isExcluded = picomatch(
    exclude.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  const isAnyAbove = (path: string, test: (path: string) => boolean): boolean =>
    path !== "" && (test(path) || isAnyAbove(parentOf(path), test));
  const isIgnored = (path: string) => isAnyAbove(project.realPath(path) ?? path, (above) => ignored.has(above));
  const repositories = new Map<string, boolean>();
  const isRepository = (folder: string) => {
    if (!repositories.has(folder)) repositories.set(folder, disk.stat(`${folder}/.git`) !== undefined);
    return repositories.get(folder) as boolean;
  };

  function objectionTo(own: [Find, ...Find[]]): string | undefined {
    const { from, generatedFrom } = own[0].item;
    const { path } = from;
    if (isExcluded(path)) return "it was excluded";
    if (generatedFrom && /\.\w+$/.test(generatedFrom) && project.exists(generatedFrom))
      return `Bylaw generated it from ${generatedFrom}`;
    if (!generatedFrom && isIgnored(path)) return "git ignores it, so it is personal";
    if (isAnyAbove(parentOf(path), isRepository)) return "it belongs to another repository";
    if (NOT_OURS.test(path.replace(/(^|\/)\..*/s, "$1"))) return "it is test data, or someone else's code";

    const isBorrowed = ({ item }: Find) => item.kind === "instructions" && item.role === "borrowed";
    const inTargets = own.filter(({ agent }) => targets.includes(agent ?? ""));
    if (inTargets.some((find) => !isBorrowed(find))) return undefined;
    const borrower =
      inTargets[0]?.agent ??
      targets.find((id) => !from.key && adapters.get(id)?.paths.alsoReads?.some((place) => isWithin(place.path, path)));
    return borrower && `its agent is not a target, and ${adapters.get(borrower)?.name} reads it where it is`;
  }

  for (const own of groupBy(finds, ({ item }) => idOf(item.from)).values()) {
    const [objection, { path }] = [objectionTo(own), own[0].item.from];
    if (objection) ledger.leave(own, objection);
    else if (own.some(merging.isChosen) && MAY_BE_COPY.test(path.replace(/(^|\/)\..*/s, "$1"))) {
      const message = "this may be a copy for other projects, and was moved into the source like any nested file";
      const hint =
        'To keep it where it was, run "bylaw revert --last", and import again with --exclude and its folder.';
      notices.push({ code: "possible-copy", level: "warning", path, message, hint });
    }
  }

  return finds.map(({ item, agent }) => {
    if (item.kind !== "skill" || item.generatedFrom || ledger.isLeft(item.from)) return { item, agent };
    const pathOf = ({ path }: { path: string }) => `${parentOf(item.from.path)}/${path}`;
    const personal = new Set(item.files?.filter((file) => isIgnored(pathOf(file))));
    for (const file of personal)
      ledger.note({ path: pathOf(file) }, { outcome: "left", reason: "git ignores it, so it is personal" });
    return { item: { ...item, files: item.files?.filter((file) => !personal.has(file)) }, agent };
  });
}
