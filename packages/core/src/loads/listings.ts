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
  /** The one that wins a name comes first. */
  places: ListingPlace[];
  /** What tells two apart: the `name` key (failing that, the path), or the `path` alone. */
  identity: "name" | "path";
  /** Given one name twice, does the client keep the `first`, or list `both`? With `maybeBoth`, nobody is sure. */
  keeps: "first" | "both" | "maybeBoth";
  /** Does a folder nearer to the start come before the root? */
  nearestWins?: boolean;
  /** The keys without which the client drops a file. */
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
  /** Does the client take any file here, whatever its header? */
  takesAny?: boolean;
  /** What joins a subfolder to the name, where that is part of it. */
  separator?: string;
}

export function loadListings(session: Session, kind: "skill" | "subagent", table: ListingTable): Listing[] {
  const listings: Listing[] = [];
  const [seen, winners] = [new Set<string>(), new Map<string, MarkdownFile>()];
  const found = findFiles(session, table.places);
  const nearness = ({ arrives, prefix }: Found) => (arrives === "start" ? prefix.length : -1);
  if (table.nearestWins) found.sort((a, b) => nearness(b) - nearness(a));
  for (const { path, place, prefix, arrives } of found) {
    const file = session.open(path);
    const fields = path.endsWith(".toml") ? readConfig(session, path, {})?.data : file?.header;
    if (!file || !fields || seen.has(file.realPath)) continue;
    seen.add(file.realPath);

    const fault = faultIn(file, fields, table);
    if (fault && !place.takesAny) {
      const [key, reason, hint] = fault;
      const isNote = file.headerState === "absent" && /\/(readme|agents|claude)\.md$/i.test(path);
      if (!isNote) session.warn(`dropped-${kind}`, file.locate(key), [`drops this ${kind}: ${reason}`, hint]);
      continue;
    }
    if (file.headerState === "displaced") {
      const fault: Fault = ["does not see a header that has text above it", "Move the header to the first line."];
      session.warn("displaced-header", file.locate("description"), fault);
    }

    const byPath = nameIn(path.slice(prefix.length + place.files.indexOf("*")), place);
    const name = table.identity === "name" && typeof fields.name === "string" ? fields.name : byPath;
    const winner = winners.get(name);
    if (winner && arrives !== "later") reportNamesake(session, kind, table, winner, file);
    if (winner && table.keeps === "first" && arrives !== "later") continue;
    if (!winner) winners.set(name, file);

    const patterns = table.scopeKey ? patternsIn(fields[table.scopeKey]) : [];
    const read = session.situation.file;
    const isRead =
      read?.startsWith(prefix) && matches({ key: "", patterns, asGitignore: true }, read.slice(prefix.length));
    const inScope = patterns.length === 0 ? arrives : isRead ? "file" : "later";
    listings.push({ name, path, arrives: table.hides?.(fields, file) ? "request" : inScope });
  }
  return listings;
}

/** `x/SKILL.md`, `x.md` and `x.agent.md` are all `x`. */
function nameIn(path: string, { separator }: ListingPlace): string {
  const steps = path.replace(/\/SKILL\.md$|(\.agent)?\.\w+$/, "").split("/");
  return separator ? steps.join(separator) : (steps.at(-1) as string);
}

function faultIn(file: MarkdownFile, fields: DataMap, table: ListingTable): [string, ...Fault] | undefined {
  const missing = table.requires?.find((key) => typeof fields[key] !== "string");
  const { headerState } = file;
  if (missing && headerState === "displaced") {
    return [missing, "there is text above its header", "Move the header to the first line."];
  }
  if ((missing && headerState === "broken") || (table.strictYaml && headerState === "lenient")) {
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
