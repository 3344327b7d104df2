import { compareText, groupBy } from "../data.ts";
import type { Notice } from "../notice.ts";
import { IGNORE_FILE, PERSONAL_FILE, SETTINGS_FILE } from "../project/layout.ts";
import type { WantedOutputs } from "./locate-outputs.ts";
import type { Output } from "./outputs.ts";

export interface Arrangement {
  outputs: Output[];
  /** The paths whose ownership stays in this checkout. */
  local: Set<string>;
}

/**
 * Decides which outputs git sees, and adds the .gitignore blocks for the rest. What git sees is always the team's
 * version, so nothing personal is committed.
 */
export function arrangeForGit(
  mode: "committed" | "ignored",
  { team, personal }: WantedOutputs,
  holdsOthers: (output: Output) => boolean,
  notices: Notice[],
): Arrangement {
  const isCommitted = (output: Output) => mode === "committed" || (output.format !== "file" && holdsOthers(output));
  const committed = team.filter(isCommitted);
  const committedPaths = new Set(committed.map(({ path }) => path));
  const teamPaths = new Set(team.map(({ path }) => path));
  const own = personal.filter(({ path }) => !committedPaths.has(path));

  const ignoredByAll = team.filter(({ path }) => !committedPaths.has(path));
  const blocks = ignoredByAll.length > 0 ? [ignoreBlock(IGNORE_FILE, SETTINGS_FILE, patternsFor(ignoredByAll))] : [];
  // The root .gitignore is committed, so one person's extra files are listed in one that ignores itself.
  const extras = own.filter(({ path }) => !teamPaths.has(path));
  for (const [folder, outputs] of groupBy(extras, ({ path }) => /^[^/]+\//.exec(path)?.[0] ?? "")) {
    const patterns = ["/.gitignore", ...patternsFor(outputs, folder)];
    if (folder) blocks.push(ignoreBlock(`${folder}.gitignore`, PERSONAL_FILE, patterns));
    else for (const { path } of outputs) notices.push(notIgnored(path));
  }
  const personalByPath = new Map(mode === "ignored" ? personal.map((output) => [output.path, output]) : []);
  for (const output of committed) {
    const version = personalByPath.get(output.path);
    if (version && outline(version) !== outline(output)) notices.push(noPersonalEffect(output.path));
  }

  const local = [...own, ...blocks];
  return { outputs: [...committed, ...local], local: new Set(local.map(({ path }) => path)) };
}

export function patternsFor(outputs: Pick<Output, "path" | "folder">[], from = ""): string[] {
  const places = outputs.map(({ path, folder }) => (folder && path.startsWith(folder) ? `${folder}/` : path));
  return [...new Set(places)]
    .map((place) => `/${place.slice(from.length).replace(/[*?[\]\\]| $/g, "\\$&")}`)
    .sort(compareText);
}

function ignoreBlock(path: string, source: string, patterns: string[]): Output {
  const piece = { type: "settings" as const, targets: [], content: patterns.join("\n") };
  return { path, format: "blocks", pieces: new Map([[source, piece]]) };
}

const outline = ({ pieces }: Output) => JSON.stringify([...pieces].map(([id, { content }]) => [id, content]));

function notIgnored(path: string): Notice {
  const message = "only bylaw.local.yaml asks for this file, and the team's .gitignore does not list it";
  return { code: "personal-override", level: "warning", path, message, hint: "Add it to .git/info/exclude." };
}

function noPersonalEffect(path: string): Notice {
  const message = "this file holds hand-written entries and is committed, so bylaw.local.yaml has no effect on it";
  return { code: "personal-override", level: "warning", path, message, hint: "Move those entries into .bylaw/." };
}
