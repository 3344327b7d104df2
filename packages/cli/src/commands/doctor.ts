import { BylawError } from "@bylaw/core";
import { type DoctorOptions, Patient } from "../doctor/patient.ts";
import { type Examination, type Row, rowOf, SECTIONS } from "../doctor/sections.ts";
import type { Outcome } from "../outcome.ts";
import { colors, plural, printable } from "../print/style.ts";

const STATUSES = { ok: colors.green, off: colors.dim, warning: colors.yellow, problem: colors.red };

export async function doctor(options: DoctorOptions): Promise<Outcome> {
  const patient = new Patient(options);
  const named = SECTIONS.filter(({ id }) => id in options);
  const chosen = named.length > 0 ? named : SECTIONS.filter(({ isPersonal }) => !(isPersonal && options.ci));
  const sections = [];
  const reported = new Set<unknown>();
  for (const { id, title, load } of chosen) {
    const examination = await (await load())(patient).catch((error) => asProblems(error, reported));
    sections.push({ id, title, ...examination });
  }
  const statuses = sections.flatMap(({ rows }) => rows.map(({ status }) => status));
  const count = (wanted: Row["status"]) => statuses.filter((status) => status === wanted).length;
  const problems = count("problem");
  const counts = (["problem", "warning"] as const).filter(count).map((status) => plural(count(status), status));
  const texts = sections.map(({ title, rows }) => [colors.bold(title), ...formatRows(rows)].join("\n"));
  return {
    exitCode: options.ci && problems > 0 ? 1 : 0,
    data: {
      type: "doctor",
      ok: problems === 0,
      sections: sections.map(({ data, ...section }) => section),
      ...Object.fromEntries(sections.map(({ id, data }) => [id, data])),
    },
    text: [...texts, counts.length > 0 ? `${counts.join(", ")}.` : "All is well."].join("\n\n"),
  };
}

/** What stops one section must not hide the others. */
function asProblems(error: unknown, reported: Set<unknown>): Examination {
  if (!(error instanceof BylawError)) throw error;
  if (reported.has(error))
    return { rows: [{ status: "off", label: "not examined", detail: "the source does not load" }] };
  reported.add(error);
  return { rows: error.notices.filter(({ level }) => level === "error").map((notice) => rowOf(notice, "problem")) };
}

function formatRows(rows: Row[]): string[] {
  const width = Math.max(...rows.map(({ label }) => label.length));
  return rows.flatMap(({ status, label, detail, fix }) => [
    `  ${STATUSES[status](status.padEnd(7))}  ${printable(`${label.padEnd(width)}  ${detail}`).trimEnd()}`,
    ...(fix ? [" ".repeat(width + 13) + printable(fix)] : []),
  ]);
}
