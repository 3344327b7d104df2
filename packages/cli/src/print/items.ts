import type { Kind, SourcePlan } from "@bylaw/core";
import { HEADINGS } from "../kinds.ts";
import { colors, printable } from "./style.ts";

const ACTIONS = {
  add: colors.green("added   "),
  replace: colors.yellow("replaced"),
  merge: colors.yellow("merged  "),
  remove: colors.red("removed "),
  keep: colors.dim("kept    "),
};

export function formatSteps(steps: SourcePlan["steps"]): string[] {
  return steps.map(({ action, path, version }) => {
    const note = action === "keep" ? "yours" : action === "add" || version === undefined ? "" : `version ${version}`;
    return `${ACTIONS[action]}  ${printable(path)}${note && colors.dim(`  ${note}`)}`;
  });
}

export interface Row {
  kind: Kind;
  name: string;
  note: string;
  description?: string;
}

/** A table under a heading for each kind. */
export function formatRows(rows: Row[]): string {
  const [nameWidth, noteWidth] = (["name", "note"] as const).map((key) =>
    rows.reduce((width, row) => Math.max(width, row[key].length), 0),
  ) as [number, number];
  const room = Math.max(30, (process.stdout.columns || Infinity) - nameWidth - noteWidth - 7);
  const format = ({ name, note, description = "" }: Row) => {
    const [sentence = ""] = description.replace(/\s+/g, " ").split(/(?<=\.) (?=\p{Lu})/u);
    const text = sentence.length > room ? `${sentence.slice(0, room - 1)}…` : sentence;
    const cells = [printable(name.padEnd(nameWidth)), noteWidth && colors.dim(printable(note.padEnd(noteWidth)))];
    return `  ${[...cells, printable(text)].filter(Boolean).join("  ")}`.trimEnd();
  };
  const sections = Object.entries(HEADINGS).flatMap(([kind, heading]) => {
    const lines = rows.filter((row) => row.kind === kind).map(format);
    return lines.length > 0 ? [[colors.bold(heading), ...lines].join("\n")] : [];
  });
  return sections.join("\n\n");
}
