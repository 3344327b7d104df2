import { withoutBlockComments } from "../audit/prose.ts";
import type { Data } from "../data.ts";
import { type ImportRules, importsOf } from "./imports.ts";
import type { Arrival, Fault, LoadedText } from "./loaded.ts";
import { type Found, findFiles, type Place } from "./places.ts";
import type { MarkdownFile } from "./read-markdown.ts";
import { escapeGlob, flawIn, globsOf, matches, patternsIn, type Scope } from "./scope.ts";
import type { Session } from "./session.ts";

export interface InstructionTable {
  /** In the order in which the client sends them. */
  places: InstructionPlace[];
  /** What the model gets of a file: its `text` (the default), the `body`, or its `prose` without block comments. */
  sends?: "text" | "body" | "prose";
  /** Does the client pass over this file? */
  skips?(found: Found, file: MarkdownFile): boolean;
  skipsImport?(path: string): boolean;
  /** It drops a larger file. */
  maxBytes?: number;
  /** With `again`, an import of a file that is loaded already sends it a second time. */
  imports?: ImportRules & { again?: boolean };
}

export interface InstructionPlace extends Place {
  /** Does `@path` bring in another file here? */
  imports?: boolean;
  /** Of the files in such places that have the same bytes, is only the first sent at the start? */
  dropsCopies?: boolean;
  /** When a file here applies, by its header. By default, `always`. */
  applies?(file: MarkdownFile, reading: HeaderReading): Scope | "always" | "request" | "never";
}

export interface HeaderReading {
  /** The patterns in a list or between commas, with braces expanded. */
  patternsIn(value: Data | undefined): string[];
  /** Reports a scope that the client does not take as it was meant. */
  ignoresScope(key: string, fault: Fault, level?: "info"): void;
}

/** The keys in which any agent's rules state a scope. */
export const SCOPE_KEYS = ["paths", "globs", "applyTo"];

export function loadInstructions(session: Session, table: InstructionTable): LoadedText[] {
  const candidates = findFiles(session, table.places).flatMap((found) => {
    const file = session.open(found.path);
    if (!file || table.skips?.(found, file)) return [];
    if (table.maxBytes && Buffer.byteLength(file.raw) > table.maxBytes) {
      const message = `drops a file of more than ${table.maxBytes.toLocaleString("en")} bytes`;
      session.warn("truncated", { path: file.path }, [message, "Shorten it."]);
      return [];
    }
    const timing = timingOf(session, found, file);
    return timing ? [{ found, file, timing }] : [];
  });

  const loaded: LoadedText[] = [];
  const [seen, copies] = [new Set<string>(), new Set<string>()];
  const send = (file: MarkdownFile, timing: Timing, importedBy?: string) => {
    seen.add(file.realPath);
    const text = table.sends === "prose" ? withoutBlockComments(file.body) : file[table.sends ?? "text"];
    if (text.trim() !== "") loaded.push({ path: file.path, text, ...timing, importedBy });
  };
  const sendImports = (file: MarkdownFile, timing: Timing, imported: Set<string>, depth = 1) => {
    const { imports } = table;
    if (!imports || depth > imports.depth) return;
    for (const path of importsOf(session, file, imports, timing.arrives === "start")) {
      const target = session.open(path);
      if (!target || (imports.again ? imported : seen).has(target.realPath)) continue;
      if (table.skipsImport?.(path)) continue;
      imported.add(target.realPath);
      const wasSeen = seen.has(target.realPath);
      send(target, timing, file.path);
      if (imports.again && !wasSeen) seen.delete(target.realPath);
      sendImports(target, timing, imported, depth + 1);
    }
  };

  for (const { found, file, timing } of candidates) {
    const isComparable = found.place.dropsCopies && timing.arrives === "start";
    if (seen.has(file.realPath) || (isComparable && copies.has(file.raw))) continue;
    if (isComparable) copies.add(file.raw);
    send(file, timing);
    // An import does not wait for the scope of the rule that holds it.
    if (found.place.imports) sendImports(file, timingOfFolder(found), new Set([file.realPath]));
  }
  return loaded;
}

type Timing = { arrives: Arrival; globs?: string[] };

function timingOfFolder({ arrives, prefix }: Found): Timing {
  return { arrives, globs: prefix ? [`${escapeGlob(prefix)}**`] : undefined };
}

function timingOf(session: Session, found: Found<InstructionPlace>, file: MarkdownFile): Timing | undefined {
  const ignoresScope: HeaderReading["ignoresScope"] = (key, fault, level) =>
    session.warn("ignored-scope", file.locate(key), fault, level);
  const applies = found.place.applies?.(file, { patternsIn, ignoresScope }) ?? "always";
  if (applies === "never") return undefined;
  const lostKey = file.headerState === "displaced" && [...SCOPE_KEYS, "alwaysApply"].find(file.written);
  if (found.place.applies && lostKey) {
    ignoresScope(lostKey, ["does not see a header that is not at the top", "Move it to the first line."]);
  }
  if (applies === "always") return timingOfFolder(found);
  if (applies === "request") return { arrives: "request" };

  const prefix = applies.fromRoot ? "" : found.prefix;
  const globs = globsOf(applies, prefix);
  reviewScope(session, file, applies, globs);
  const read = session.situation.file;
  const isRead = read?.startsWith(found.prefix) && matches(applies, read.slice(prefix.length));
  return { arrives: isRead ? "file" : "later", globs };
}

function reviewScope(session: Session, file: MarkdownFile, scope: Scope, globs: string[]): void {
  const position = file.locate(scope.key);
  const flawed = scope.patterns.flatMap((pattern) => {
    const flaw = flawIn(scope.asGitignore ? pattern.replace(/^\/|\/$/g, "") : pattern);
    return flaw ? [{ pattern, ...flaw }] : [];
  });
  for (const { pattern, reason, meant } of flawed) {
    const hint = meant ? `Write ${meant}` : "Write it from the project root, such as src/**/*.ts";
    session.warn("dead-scope", position, [`matches nothing with ${pattern}, since ${reason}`, `${hint}.`]);
  }
  if (globs.length === 0 && scope.patterns.length > 0) {
    session.warn("dead-scope", position, ["matches nothing with exclusions alone", "Add a pattern to include."]);
  }
}
