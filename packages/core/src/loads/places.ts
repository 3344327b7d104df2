import { compareText } from "../data.ts";
import { parentOf } from "../project/paths.ts";
import type { Arrival } from "./loaded.ts";
import { prefixesTo } from "./project-files.ts";
import type { Session } from "./session.ts";

/** Where a client looks. */
export interface Place {
  /** A path in which `*` stands for part of a name and `**` for any folders. Its first step has neither. */
  files: string;
  /**
   * The folders that the path is from: the project's `root` (the default), the one in which the client starts (`cwd`),
   * each from the root down to that one (`chain`), or those and `any` other, once a file in it is read.
   */
  from?: "root" | "cwd" | "chain" | "any";
}

export interface Found<In extends Place = Place> {
  path: string;
  place: In;
  /** The folder that the place is from: empty for the root, or such as `packages/api/`. */
  prefix: string;
  arrives: Arrival;
}

/** Folder by folder from the root downwards, and within a folder in the order of the places. */
export function findFiles<In extends Place>(session: Session, places: In[]): Found<In>[] {
  const { files, situation } = session;
  const chain = prefixesTo(situation.cwd);
  const toFile = situation.file === undefined ? [] : prefixesTo(parentOf(situation.file));
  const arrivalIn = (prefix: string): Arrival =>
    chain.includes(prefix) ? "start" : toFile.includes(prefix) ? "file" : "later";

  const found = places.flatMap((place) => {
    const prefixes = {
      root: () => [""],
      cwd: () => chain.slice(-1),
      chain: () => chain,
      any: () => new Set([...chain, ...toFile, ...files.foldersWith(place.files.replace(/\/.*/, ""))]),
    }[place.from ?? "root"]();
    return [...prefixes].flatMap((prefix) =>
      expand(session, prefix, place.files).map((path) => ({ path, place, prefix, arrives: arrivalIn(prefix) })),
    );
  });
  const rank = ({ arrives }: Found) => ["start", "file", "later"].indexOf(arrives);
  return found.sort((a, b) => rank(a) - rank(b) || compareText(a.prefix, b.prefix));
}

function expand(session: Session, prefix: string, pattern: string): string[] {
  const { files } = session;
  const [, start = "", wild] = /^([^*]*?)(?:\/([^/]*\*.*))?$/.exec(pattern) ?? [];
  const base = prefix + start;
  const loose = prefixesTo(start)
    .slice(1)
    .map((steps) => prefix + steps.slice(0, -1))
    .find((path) => files.exists(path) && files.isLoose(path));
  if (loose) session.cannotRead(loose);
  if (loose || !files.exists(base)) return [];
  if (wild === undefined) return [base];

  const source = wild.replace(/\*\*\/|[*.]/g, (token) => ({ "*": "[^/]*", ".": "\\." })[token] ?? "(?:.*/)?");
  const matcher = new RegExp(`^${source}$`);
  return files.filesBelow(base).filter((path) => {
    const below = path.slice(base.length + 1);
    if (matcher.test(below)) return !below.includes("node_modules/");
    if (!below.includes("/") && files.isLoose(path)) session.cannotRead(path);
    return false;
  });
}
