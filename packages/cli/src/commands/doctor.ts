import { BylawError } from "@bylaw/core";
import { type Examination, type Row, SECTIONS } from "../doctor/sections.ts";
import { findRoot } from "../find-root.ts";
import type { CommonOptions, Outcome } from "../outcome.ts";
import { colors, plural, printable } from "../print/style.ts";

const STATUSES = { ok: colors.green, off: colors.dim, problem: colors.red };

export async function doctor(options: CommonOptions): Promise<Outcome> {
  findRoot(options);
  const named = SECTIONS.filter(({ id }) => id in options);
  const sections = [];
  for (const { id, title, load } of named.length > 0 ? named : SECTIONS) {
    sections.push({ id, title, ...(await (await load())(options).catch(asProblems)) });
  }
  const problems = sections.flatMap(({ rows }) => rows).filter(({ status }) => status === "problem").length;
  const texts = sections.map(({ title, rows }) => [colors.bold(title), ...formatRows(rows)].join("\n"));
  return {
    data: {
      type: "doctor",
      ok: problems === 0,
      sections: sections.map(({ data, ...section }) => section),
      ...Object.fromEntries(sections.map(({ id, data }) => [id, data])),
    },
    text: [...texts, problems > 0 ? `${plural(problems, "problem")}.` : "All is well."].join("\n\n"),
  };
}

/** What stops one section must not hide the others. */
function asProblems(error: unknown): Examination {
  if (!(error instanceof BylawError)) throw error;
  const errors = error.notices.filter(({ level }) => level === "error");
  const rows = errors.map(({ code, path, line, message, hint }): Row => {
    return { status: "problem", label: [path, line].filter(Boolean).join(":") || code, detail: message, fix: hint };
  });
  return { rows };
}

function formatRows(rows: Row[]): string[] {
  const width = Math.max(...rows.map(({ label }) => label.length));
  return rows.flatMap(({ status, label, detail, fix }) => [
    `  ${STATUSES[status](status.padEnd(7))}  ${printable(`${label.padEnd(width)}  ${detail}`).trimEnd()}`,
    ...(fix ? [" ".repeat(width + 13) + printable(fix)] : []),
  ]);
}
