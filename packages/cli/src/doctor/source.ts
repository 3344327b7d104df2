import { plan, render } from "@bylaw/core";
import { formatContents, REASONS, tally, visibleChanges } from "../print/changes.ts";
import type { Patient } from "./patient.ts";
import { type Examination, type Row, rowOf } from "./sections.ts";

const NAMED_FILES = 3;

export async function examineSource(patient: Patient): Promise<Examination> {
  const source = await patient.source();
  const { targets, notices } = render(source);
  const warnings = notices.filter(({ level, code }) => level === "warning" && !source.ignoreNotices.includes(code));
  const rows = [
    ...targets.map((target): Row => ({ status: "ok", label: target.name, detail: formatContents(target) })),
    ...source.modes.active.map((name): Row => ({ status: "ok", label: "mode", detail: `${name} is on` })),
    ...warnings.map((notice) => rowOf(notice, "warning")),
  ];
  return { rows };
}

export async function examineDrift(patient: Patient): Promise<Examination> {
  const source = await patient.source();
  const planned = await plan(render(source));
  const changes = visibleChanges(planned);
  const status = ({ error: "problem", warn: "warning", off: "off" } as const)[source.flags.driftDetection.value];
  const rows = planned.conflicts.map(({ label, reason }): Row => {
    const fix = 'Move what you want to keep into .bylaw/, then run "bylaw generate --force".';
    return { status, label, detail: REASONS[reason], fix };
  });
  if (changes.length > 0) {
    const named = changes.slice(0, NAMED_FILES).map(({ path }) => path);
    const detail = `${tally(changes, true)}: ${named.join(", ")}${changes.length > named.length ? ", …" : ""}`;
    rows.push({ status, label: "outputs", detail, fix: 'Run "bylaw generate".' });
  }
  return { rows: rows.length > 0 ? rows : [{ status: "ok", label: "outputs", detail: "they match the source" }] };
}
