import { BylawError, flagsInGit, loadSettings } from "@bylaw/core";
import { type HooksReport, inspectHooks } from "@bylaw/hooks";
import { hookOptions } from "../hook-options.ts";
import type { Patient } from "./patient.ts";
import type { Examination, Row } from "./sections.ts";

export async function examineGitHooks(patient: Patient): Promise<Examination> {
  const isNamed = "hooks" in patient.options;
  // The settings are enough for this section, so a broken rule must not hide it when it is asked for alone.
  const { flags, gitHooks } = isNamed ? await loadSettings(hookOptions(patient.options)) : await patient.source();
  const isWanted = isNamed || gitHooks.state === "on" || flagsInGit(flags).some(({ hasStandIn }) => !hasStandIn);
  const report = await inspectHooks(hookOptions(patient.options)).catch((error) => {
    if (isWanted || !(error instanceof BylawError)) throw error;
  });
  if (!report) return { rows: [{ status: "off", label: "hooks", detail: "git finds no repository here" }] };
  if (!isWanted && (gitHooks.state === "off" || report.stages.every(({ through }) => !through))) {
    const [problem] = report.problems;
    return {
      rows: [{ status: "off", label: "hooks", detail: problem?.message ?? "", fix: problem?.hint }],
      data: report,
    };
  }
  const rows: Row[] = [
    { status: "ok", label: "runner", detail: report.runner === "git" ? "plain git" : report.runner },
    ...report.stages.map(({ stage, through }): Row => {
      if (!through) return { status: "problem", label: stage, detail: "git will not run Bylaw" };
      return {
        status: "ok",
        label: stage,
        detail: `git runs Bylaw ${through === "git" ? "directly" : `through ${through}`}`,
      };
    }),
    ...report.problems.map(
      ({ message, hint }): Row => ({ status: "problem", label: "set-up", detail: message, fix: hint }),
    ),
    ...report.checks.map(({ name, stages }): Row => {
      const isOn = stages.length > 0;
      return { status: isOn ? "ok" : "off", label: name, detail: isOn ? `at ${stages.join(" and ")}` : "" };
    }),
    ...report.tools.map(describeTool),
  ];
  return { rows, data: report };
}

function describeTool({ name: label, stage, mode, installed, install }: HooksReport["tools"][number]): Row {
  if (mode === "off") return { status: "off", label, detail: "" };
  if (installed) return { status: "ok", label, detail: `at ${stage}` };
  const detail =
    mode === "on" ? `not installed, which fails ${stage}` : "set up here but not installed, so it is skipped";
  return { status: "problem", label, detail, fix: `Install it with: ${install}` };
}
