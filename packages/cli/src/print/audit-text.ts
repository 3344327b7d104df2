import type { AgentAudit, Audit, Notice, SentText } from "@bylaw/core";
import { type Asked, arriving } from "./audit-data.ts";
import { equipmentOf, number, sizeOf, verdictOf, visible } from "./audit-words.ts";
import { formatNotices } from "./notices.ts";
import { colors } from "./style.ts";

const BAR_WIDTH = 20;
const MOST_FILES = 12;
const MOST_OF_A_KIND = { error: 8, warning: 8, info: 2 };

const columns = () => Math.max(60, Math.min(process.stdout.columns || 100, 120));
const oneLine = (text: string) => visible(text.replace(/\s+/g, " "));

export function formatAudit(report: Audit, asked: Asked): string {
  const shown = report.agents.flatMap((agent) => arriving(agent, "start", "file"));
  const scale = shown.reduce((most, { bytes }) => Math.max(most, bytes), 1);
  const longest = shown.reduce((most, text) => Math.max(most, labelOf(text).length), 0);
  const layout = { scale, width: Math.min(longest, columns() - BAR_WIDTH - 28) };
  const agents = report.agents.map((agent) => formatAgent(agent, asked, layout));
  const start = asked.cwd && `Started in ${oneLine(asked.cwd)}/`;
  return [start, ...agents, formatFindings(report.findings), colors.bold(verdictOf(report))]
    .filter(Boolean)
    .join("\n\n");
}

interface Layout {
  /** The bytes of a full bar, which are the same for all agents. */
  scale: number;
  width: number;
}

function formatAgent(agent: AgentAudit, { file }: Asked, layout: Layout): string {
  const field = (label: string, value: string) => `  ${colors.dim(label.padEnd(10))} ${value}`;
  const section = (label: string, texts: SentText[], lead = "") => [
    field(label, lead + (texts.length > 0 ? sizeOf(texts) : "nothing")),
    ...formatBars(texts, layout),
  ];
  const waiting = arriving(agent, "later", "request");
  return [
    colors.bold(agent.name) + (agent.isUsed ? "" : colors.dim("  not set up here")),
    ...section("at start", arriving(agent, "start")),
    ...(file === undefined ? [] : section("for file", arriving(agent, "file"), `${oneLine(file)}: `)),
    ...(waiting.length > 0 ? [field("on demand", sizeOf(waiting))] : []),
    ...equipmentOf(agent).map(([kind, rows]) =>
      field(kind, `${rows.length}: ${fitNames(rows.map(({ name }) => name))}`),
    ),
  ].join("\n");
}

const labelOf = ({ path, importedBy }: SentText) => oneLine(importedBy ? `@${path}` : path);

/** In the order in which they are sent. Of many, the largest. */
function formatBars(texts: SentText[], { scale, width }: Layout): string[] {
  const largest = new Set(texts.toSorted((a, b) => b.bytes - a.bytes).slice(0, MOST_FILES));
  const rows = texts
    .filter((text) => largest.has(text))
    .map((text) => {
      const label = labelOf(text);
      const fitted = label.length > width ? `…${label.slice(1 - width)}` : label.padEnd(width);
      const eighths = Math.max(1, Math.round((8 * BAR_WIDTH * text.bytes) / scale));
      const bar = "█".repeat(eighths >> 3) + " ▏▎▍▌▋▊▉".charAt(eighths % 8).trim();
      const sizes = `${number(text.bytes).padStart(7)} B ${`~${number(text.tokens)}`.padStart(7)} tok`;
      return `    ${fitted} ${sizes} ${colors.cyan(bar)}`;
    });
  const rest = texts.filter((text) => !largest.has(text));
  return rest.length > 0 ? [...rows, colors.dim(`    and ${sizeOf(rest)}`)] : rows;
}

function fitNames(names: string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  const list = [...counts].map(([name, count]) => oneLine(name) + (count > 1 ? ` ×${count}` : "")).join(", ");
  const room = columns() - 20;
  return list.length > room ? `${list.slice(0, room - 3).replace(/, [^,]*$/, "")}, …` : list;
}

/** A few of each code, so that one habit of a project does not bury the rest. Warnings come last. */
function formatFindings(findings: Notice[]): string {
  const kinds = new Map<string, Map<string, Notice[]>>();
  for (const finding of findings.toSorted((a, b) => Number(a.level !== "info") - Number(b.level !== "info"))) {
    const key = `${finding.level} ${finding.code}`;
    const kind = kinds.get(key) ?? new Map<string, Notice[]>();
    const alike = kind.get(finding.message) ?? [];
    kinds.set(key, kind.set(finding.message, alike));
    alike.push(finding);
  }
  const blocks = [...kinds.values()].flatMap((kind) => {
    const groups = [...kind.values()];
    const { level, code } = groups.flat()[0] as Notice;
    const left = groups.slice(MOST_OF_A_KIND[level]).flat().length;
    const more = colors.dim(
      `${" ".repeat(level.length + 2)}And ${left} more [${code}]. --json and --html list them all.`,
    );
    return [formatNotices(groups.slice(0, MOST_OF_A_KIND[level]).flat(), colors), ...(left > 0 ? [more] : [])];
  });
  return blocks.join("\n");
}
