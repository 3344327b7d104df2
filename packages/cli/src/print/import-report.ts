import type { Accounted } from "@bylaw/core/import";
import { colors, plural, printable } from "./style.ts";

const HEADINGS = { imported: "Imported", merged: "Merged", replaced: "Replaced", left: "Left alone" };
const WIDEST_PATH = 56;
/** `--json` lists them all. */
const MOST_FOR_A_REASON = 50;

/** What became of every file found. */
export function formatReport(report: Accounted[]): string[] {
  return Object.entries(HEADINGS).flatMap(([outcome, heading]) => {
    const entries = report.filter((entry) => entry.outcome === outcome);
    const lines = entries.some(({ into }) => into) ? formatTaken(entries) : formatReasons(entries);
    return lines.length > 0 ? [colors.bold(heading), ...lines, ""] : [];
  });
}

/** A line for each file. A skill's other files, and the entries of one file, are counted. */
function formatTaken(entries: Accounted[]): string[] {
  const skills = new Set(entries.filter(({ path }) => path.endsWith("/SKILL.md")).map(({ path }) => parentOf(path)));
  const skillOf = (path: string): string => (path === "" || skills.has(path) ? path : skillOf(parentOf(path)));
  const rows = group(entries, ({ path, into }) => `${skillOf(path) || path}\0${into}`).map((members) => {
    const { path, entry, into = [], reason } = members[0] as Accounted;
    const many = entry ? `${members.length} entries` : plural(members.length, "file");
    const [name, part] = members.length > 1 ? [skillOf(path) || path, many] : [path, entry];
    return { from: printable(part ? `${name} (${part})` : name), to: printable(into.join(", ")), reason };
  });
  const width = rows.reduce(
    (widest, { from }) => (from.length > WIDEST_PATH ? widest : Math.max(widest, from.length)),
    0,
  );
  return rows.flatMap(({ from, to, reason }) => [
    `  ${from.padEnd(width)}  → ${to}`,
    ...(reason ? [`    ${colors.dim(printable(reason))}`] : []),
  ]);
}

function formatReasons(entries: Accounted[]): string[] {
  return group(entries, ({ reason = "" }) => reason).flatMap((members) => {
    const files = group(members, ({ path }) => path).map((parts) => {
      const names = parts.flatMap(({ entry }) => entry ?? []);
      return `    ${printable(`${parts[0]?.path}${names.length > 0 ? ` (${names.join(", ")})` : ""}`)}`;
    });
    const more = files.length > MOST_FOR_A_REASON ? [`    and ${files.length - MOST_FOR_A_REASON} more`] : [];
    return [
      `  ${colors.dim(`${printable(members[0]?.reason ?? "")}:`)}`,
      ...files.slice(0, MOST_FOR_A_REASON),
      ...more,
    ];
  });
}

const parentOf = (path: string) => path.slice(0, Math.max(0, path.lastIndexOf("/")));

function group(entries: Accounted[], keyOf: (entry: Accounted) => string): Accounted[][] {
  const groups = new Map<string, Accounted[]>();
  for (const entry of entries)
    groups
      .set(keyOf(entry), groups.get(keyOf(entry)) ?? [])
      .get(keyOf(entry))
      ?.push(entry);
  return [...groups.values()];
}
