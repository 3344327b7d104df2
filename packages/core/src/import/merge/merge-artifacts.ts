import type { Subagent } from "../../config.ts";
import { canonical, type DataMap, groupBy } from "../../data.ts";
import { parentOf } from "../../project/paths.ts";
import { flatName } from "../../source/names.ts";
import { pathFor } from "../../target.ts";
import type { ImportedArtifact } from "../contract.ts";
import { filesKey, keys } from "../holdings.ts";
import { type ArtifactFind, complete, isFreeName, resolve, write } from "./artifacts.ts";
import { mergeFields } from "./merge-fields.ts";
import { acceptable, agentsOf, heldFor, type Merging, targetsKey } from "./merging.ts";

/** One text, as each of the agents that have it keeps it. */
type Version = [ArtifactFind, ...ArtifactFind[]];

/** Another tool's artifacts say for themselves who gets them. */
export function takeArtifacts(merging: Merging, found: ArtifactFind[]): void {
  const errorIn = ({ item }: ArtifactFind) =>
    merging.targets.map((agent) => resolve(merging, item, agent).error).find(Boolean);
  const finds = found.map(({ item }) => ({ item: complete(item) }));
  const isNew = new Set(finds.filter(({ item }) => isFreeName(merging, item.kind, item.name)));
  for (const find of acceptable(merging, finds, errorIn)) {
    const { item } = find;
    if (!isNew.has(find)) {
      merging.ledger.leave([find], "the source already has one of this name");
      continue;
    }
    const name = merging.draft.freeStem([item.name], (stem) => isFreeName(merging, item.kind, stem));
    const header = name === item.name || !item.header.name ? item.header : { ...item.header, name };
    merging.ledger.take([find], "imported", { into: [write(merging, { ...item, name, header })] });
  }
}

/** The same text becomes one artifact for every agent. Agents that have different texts of one name each keep theirs. */
export function mergeArtifacts(merging: Merging, found: ArtifactFind[]): void {
  const completed = found.map(({ item, agent }) => ({ item: complete(item), agent }));
  const resolved = new Map(
    completed.map((find) => [find as ArtifactFind, resolve(merging, find.item, find.agent ?? "")]),
  );
  const finds = acceptable(merging, completed, (find) => resolved.get(find)?.error);

  const isNew = (version: Version) => {
    const source = heldFor(merging, agentsOf(version), (agent) => {
      const own = version.find((find) => find.agent === agent) as ArtifactFind;
      const artifact = resolved.get(own)?.value;
      return artifact ? merging.holdings.holders(keys.artifact(own.item.kind, artifact)) : new Map();
    });
    if (source) merging.ledger.take(version, "merged", { into: [source] });
    return !source;
  };
  const chosen = versionsOf(finds).filter((version) => version.some(merging.isChosen));
  const going = new Set(
    chosen
      .flat()
      .flatMap(({ item, agent = "" }) =>
        merging.targets.includes(agent) ? [item.from, ...(item.also ?? [])].map(({ path }) => path) : [],
      ),
  );
  const stays = (path: string) =>
    !going.has(path) && (merging.project.exists(path) || merging.ledger.isLeft({ path: parentOf(path) }));
  const order = new Map(finds.map((find, index) => [find as ArtifactFind, index]));
  for (const namesakes of groupBy(chosen.filter(isNew), ([{ item }]) => keys.name(item.kind, item.name)).values()) {
    mergeNamesakes(merging, namesakes, stays, order);
  }
}

function versionsOf(finds: ArtifactFind[]): Version[] {
  const textOf = ({ item: { kind, name, body, files, generatedFrom } }: ArtifactFind) =>
    canonical([kind, kind === "rule" && body ? (generatedFrom ?? "") : keys.name(kind, name), filesKey(files)]) + body;
  return [...groupBy(finds, textOf).values()].flatMap((alike) => {
    const versions: Version[] = [];
    for (const find of alike) {
      // One agent may have the same text twice, with two scopes.
      const agrees = (other: ArtifactFind) =>
        other.agent !== find.agent ||
        find.item.kind !== "rule" ||
        canonical(other.item.header) === canonical(find.item.header);
      const version = versions.find((members) => members.every(agrees));
      if (version) version.push(find);
      else versions.push([find]);
    }
    return versions;
  });
}

function mergeNamesakes(
  merging: Merging,
  versions: Version[],
  stays: (path: string) => boolean,
  order: Map<ArtifactFind, number>,
): void {
  const [all, { kind, name, from }] = [versions.flat(), (versions[0] as Version)[0].item];
  const owners = agentsOf(all);
  const isBlocked = (agent: string, called: string) =>
    merging.targets.includes(agent) && placesOf(merging, agent, kind, called).some(stays);
  if (kind !== "rule" && kind !== "agent" && owners.some((agent) => isBlocked(agent, name))) {
    merging.ledger.leave(all, "a skill of this name stays where its output would go");
    return;
  }
  // Of two skills or commands of one name, an agent uses the one that its adapter lists first.
  const firstOf = groupBy(
    all.toSorted((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0)),
    ({ agent }) => agent ?? "",
  );
  const others = [...merging.adapters.keys()].filter((agent) => !owners.includes(agent) && !isBlocked(agent, name));

  const sources = versions.map((version, index) => {
    const users = agentsOf(version.filter((find) => kind === "rule" || firstOf.get(find.agent ?? "")?.[0] === find));
    const takers = index > 0 ? [] : others.filter((agent) => wouldTake(merging, agent, version));
    const audience = users.length > 0 ? [...users, ...takers] : agentsOf(version);
    const source = write(merging, mergeVersion(merging, version, audience, isBlocked));
    merging.ledger.take(version, "imported", { into: [source] });
    return source;
  });
  if (sources.length === 1) return;
  merging.notices.push({
    code: "versions-differ",
    level: "warning",
    path: sources[1] ?? from.path,
    message: `the agents had different texts under one ${kind === "agent" ? "subagent" : kind}'s name, so each keeps its own`,
    hint: "To share one, merge this into its namesake, and remove targets from that one's header.",
  });
}

/** Does an agent that has nothing of this name get it too? */
function wouldTake(merging: Merging, agent: string, [{ item, agent: owner = "" }]: Version): boolean {
  const { holdings, adapters, targets } = merging;
  if (item.isPrivate) return false;
  // What Bylaw generated had already reached every target that it was meant for.
  const borrows = adapters
    .get(agent)
    ?.paths.alsoReads?.some(({ path, hiddenBy }) => !hiddenBy && item.from.path.startsWith(`${path}/`));
  if (item.generatedFrom && targets.includes(agent) && targets.includes(owner) && !borrows) return false;
  const artifact = resolve(merging, item, owner).value;
  const rivals = [
    keys.name(item.kind, item.name),
    ...(artifact ? [keys.artifact(item.kind, artifact)] : []),
    ...(item.kind === "agent" ? [keys.title((artifact as Subagent | undefined)?.title ?? item.name)] : []),
  ];
  return !rivals.some((key) => holdings.holders(key).has(agent));
}

function mergeVersion(
  merging: Merging,
  version: Version,
  audience: string[],
  isBlocked: (agent: string, name: string) => boolean,
): ImportedArtifact {
  const [{ item, agent: owner }] = version;
  const { kind } = item;
  const isHeld = (key: string) => audience.some((agent) => merging.holdings.holders(key).has(agent));
  const isFree = (name: string) =>
    isFreeName(merging, kind, name) &&
    !isHeld(keys.name(kind, name)) &&
    !audience.some((agent) => isBlocked(agent, name));
  const name = merging.draft.freeStem([item.name, `${item.name}-${owner}`], isFree);

  const firsts = [...groupBy(version, ({ agent }) => agent ?? "")].map(([agent, [find]]): [string, DataMap] => [
    agent,
    find.item.header,
  ]);
  // A model or an effort of another agent's would be wrong, so these have no default.
  const { native, ...header } = mergeFields(firsts, kind === "agent" ? ["model", "effort"] : []);
  const titles = version.map((find) => String(find.item.header.name ?? find.item.name));
  if (kind === "agent") {
    header.name = titles.some((title) => isHeld(keys.title(title)))
      ? name
      : (header.name ?? (name === item.name ? undefined : item.name));
  } else if (kind !== "rule" && name !== item.name) {
    // People and other rules call it by its old name.
    header.name = isHeld(keys.name(kind, item.name)) ? name : { default: flatName(item.name) };
  }
  const targets = targetsKey(merging, audience);
  return { ...item, name, header: { ...header, targets, native } };
}

/** Where an agent's output of this name would go. */
function placesOf({ adapters }: Merging, agent: string, kind: ImportedArtifact["kind"], name: string): string[] {
  const { rules, onDemandRules, agents, skills, shared } = adapters.get(agent)?.paths ?? {};
  const skillFolders = [skills, shared?.skills].map((folder) => folder && `${folder}/{name}/SKILL.md`);
  const patterns = kind === "rule" ? [rules, onDemandRules] : kind === "agent" ? [agents] : skillFolders;
  return patterns.flatMap((pattern) => (pattern ? pathFor(pattern, kind === "rule" ? name : flatName(name)) : []));
}
