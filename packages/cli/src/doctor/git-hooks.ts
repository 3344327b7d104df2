import { type HooksReport, inspectHooks } from "@bylaw/hooks";
import { hookOptions } from "../hook-options.ts";
import type { CommonOptions } from "../outcome.ts";
import type { Examination, Row } from "./sections.ts";

export async function examineGitHooks(options: CommonOptions): Promise<Examination> {
  const report = await inspectHooks(hookOptions(options));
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
