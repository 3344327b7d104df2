import type { DataMap } from "../data.ts";
import { MARK_PREFIX } from "../formats/mark.ts";
import type { Fault, Listing } from "./loaded.ts";
import { type Found, findFiles, type Place } from "./places.ts";
import { readConfig } from "./read-config.ts";
import type { MarkdownFile } from "./read-markdown.ts";
import { matches, patternsIn } from "./scope.ts";
import type { Session } from "./session.ts";

/** How a client finds its skills, or its subagents. */
export interface ListingTable {
  /** The one that wins a name comes first. Within one, the folder nearest to the start wins. */
  places: ListingPlace[];
  /** What tells two apart: the `name` key (failing that, the path), or the `path` alone. */
  identity: "name" | "path";
  /** Given one name twice, does the client keep the `first`, or list `both`? With `maybeBoth`, nobody is sure. */
  keeps: "first" | "both" | "maybeBoth";

  /** The keys without which the client drops a file. With none, it still needs a header. */
  requires?: string[];
  /** Does it drop a file whose header is not strictly YAML? */
  strictYaml?: boolean;
  /** Any other reason to drop one, with the key that it concerns. `fields` is the header, or all of a TOML file. */
  fault?(fields: DataMap, file: MarkdownFile): [key: string, ...Fault] | undefined;
  /** Is it kept from the model? */
  hides?(fields: DataMap, file: MarkdownFile): boolean;
  /** A key with `.gitignore` patterns, which holds it back until a matching file is read. */
  scopeKey?: string;
}

export interface ListingPlace extends Place {
  /** Does the client take a file here that has no header? */
  needsNoHeader?: boolean;
  /** What joins a subfolder to the name, where that is part of it. */
  separator?: string;
}

export function loadListings(session: Session, kind: "skill" | "subagent", table: ListingTable): Listing[] {
  const listings: Listing[] = [];
  const [seen, winners] = [new Set<string>(), new Map<string, MarkdownFile>()];
  const found = findFiles(session, table.places);
  const rank = ({ arrives, place }: Found) => (arrives === "start" ? table.places.indexOf(place) : table.places.length);
  found.sort((a, b) => rank(a) - rank(b) || b.prefix.length - a.prefix.length);
  for (const { path, place, prefix, arrives } of found) {
    const file = session.open(path);
    const fields = path.endsWith(".toml") ? readConfig(session, path, {})?.data : file?.header;
    if (!file || !fields || seen.has(file.realPath)) continue;
    seen.add(file.realPath);

    const byPath = nameIn(path.slice(prefix.length + place.files.indexOf("*")), place);
    const name = table.identity === "name" && typeof fields.name === "string" ? fields.name : byPath;
    const winner = arrives === "start" ? winners.get(name) : undefined;
    if (winner && table.keeps === "first") {
      reportNamesake(session, kind, table, winner, file);
      continue;
    }
    if (!isTaken(session, kind, file, faultIn(file, fields, table, place))) continue;
    if (winner) reportNamesake(session, kind, table, winner, file);
    else winners.set(name, file);

    const patterns = table.scopeKey ? patternsIn(fields[table.scopeKey]) : [];
    const read = session.situation.file;
    const isRead =
      read?.startsWith(prefix) && matches({ key: "", patterns, asGitignore: true }, read.slice(prefix.length));
    const inScope = patterns.length === 0 ? arrives : isRead ? "file" : "later";
    listings.push({ name, path, arrives: table.hides?.(fields, file) ? "request" : inScope });
  }
  return listings;
}

function isTaken(session: Session, kind: string, file: MarkdownFile, fault: [string, ...Fault] | undefined): boolean {
  const isNote = file.headerState === "absent" && /\/(readme|agents|claude)\.md$/i.test(file.path);
  if (fault && !isNote) {
    const [key, reason, hint] = fault;
    session.warn(`dropped-${kind}`, file.locate(key), [`drops this ${kind}: ${reason}`, hint]);
  } else if (file.headerState === "displaced") {
    const [message, hint] = ["agents do not see a header that is not at the top", "Move it to the first line."];
    session.notices.push({ code: "displaced-header", level: "warning", ...file.locate("description"), message, hint });
  }
  return !fault;
}

/** `x/SKILL.md`, `x.md` and `x.agent.md` are all `x`. */
function nameIn(path: string, { separator }: ListingPlace): string {
  const steps = path.replace(/\/SKILL\.md$|(\.agent)?\.\w+$/, "").split("/");
  return separator ? steps.join(separator) : (steps.at(-1) as string);
}

function faultIn(
  file: MarkdownFile,
  fields: DataMap,
  table: ListingTable,
  place: ListingPlace,
): [string, ...Fault] | undefined {
  const missing = table.requires?.find((key) => typeof fields[key] !== "string");
  const hasNoHeader = file.headerState === "absent" || file.headerState === "displaced";
  const isExempt = !table.requires || file.path.endsWith(".toml") || (place.needsNoHeader && hasNoHeader);
  const state = isExempt ? "valid" : file.headerState;
  if (state === "absent")
    return ["", "it has no header", 'Start it with a name and a description between "---" lines.'];
  if (state === "displaced")
    return ["description", "its header is not at the top", "Move the header to the first line."];
  if (state === "broken" || (state === "lenient" && table.strictYaml)) {
    return [
      "description",
      "its header is not valid YAML",
      'Put quotes around each value that holds ": " or a bracket.',
    ];
  }
  if (missing) return [missing, `it has no ${missing}`, `Give it a ${missing}, as text.`];
  return table.fault?.(fields, file);
}

function reportNamesake(session: Session, kind: string, table: ListingTable, winner: MarkdownFile, file: MarkdownFile) {
  const folder = winner.path.replace(/\/[^/]+(\/SKILL\.md)?$/, "");
  const position = { path: file.path };
  if (table.keeps === "both") {
    session.warn("listed-twice", position, [
      `also lists a ${kind} of this name from ${folder}`,
      "Remove or rename one.",
    ]);
  } else if (table.keeps === "maybeBoth") {
    const hint = "Remove one, unless another agent needs it there.";
    session.warn("listed-twice", position, [`may also list a ${kind} of this name from ${folder}`, hint], "info");
  } else if (winner.body.trim() !== file.body.trim() && !winner.text.includes(MARK_PREFIX)) {
    const message = `uses the ${kind} of this name in ${folder}, whose text differs`;
    session.warn("shadowed", position, [message, "If it should have both, rename one."], "info");
  }
}
