import type { AgentAudit, Audit, Notice, SentText } from "@bylaw/core";
import { type Asked, arriving, total } from "./audit-data.ts";
import { equipmentOf, number, sizeOf, verdictOf, visible } from "./audit-words.ts";

export const PAGE_MARK = '<meta name="generator" content="bylaw audit">';

/** Markup of our own. Anything else that goes into `html` is a project's text, and is escaped. */
class Markup {
  readonly source: string;
  constructor(source: string) {
    this.source = source;
  }
}

type Content = Markup | string | number | undefined | false | Content[];

function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  const print = (value: Content): string => {
    if (value instanceof Markup) return value.source;
    if (Array.isArray(value)) return value.map(print).join("");
    if (value === undefined || value === false) return "";
    return visible(String(value).replaceAll("\r\n", "\n")).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  };
  return new Markup(parts.map((part, index) => part + print(values[index])).join(""));
}

const STYLE = new Markup(`
:root { color-scheme: light dark; --line: #8884; --dim: light-dark(#5b6470, #9aa4b0); --bar: #2f7fd1; --warning: light-dark(#9a5b00, #f0b35a) }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { margin-bottom: 0 } h2 { margin-top: 2.5rem; border-bottom: 1px solid var(--line) } h3 { font-size: 1rem; margin: 1.25rem 0 .25rem }
code, pre { font: 13px/1.5 ui-monospace, monospace } a { color: inherit } small, .dim { color: var(--dim); font-weight: normal }
pre { white-space: pre-wrap; border: 1px solid var(--line); border-radius: 6px; padding: .75rem; max-height: 30rem; overflow: auto }
summary { cursor: pointer } summary:hover { background: #8881 }
.row { display: grid; grid-template-columns: minmax(0, 5fr) 7rem 8rem minmax(3rem, 3fr); gap: .75rem; align-items: center; padding: .15rem 0 }
.row > span { text-align: right; font-variant-numeric: tabular-nums }
summary.row > :first-child::before { content: "▸ " } [open] > summary.row > :first-child::before { content: "▾ " }
.bar { height: .7rem; min-width: 2px; background: var(--bar); border-radius: 2px }
table { border-collapse: collapse; width: 100%; table-layout: fixed } td { border-top: 1px solid var(--line); padding: .3rem .75rem .3rem 0; vertical-align: top }
.findings td:first-child { width: 35% } .warning { color: var(--warning) }
@media (max-width: 40rem) { .row { grid-template-columns: 1fr 1fr } }
`);

/** One page with no script, which loads nothing. */
export function auditPage(report: Audit, asked: Asked, project: string): string {
  const { agents, findings } = report;
  const most = (sizes: number[]) => sizes.reduce((a, b) => Math.max(a, b), 1);
  const largestStart = most(agents.map((agent) => total(arriving(agent, "start"), "bytes")));
  const largestFile = most(agents.flatMap(({ instructions }) => instructions.map(({ bytes }) => bytes)));
  const overview = agents.map((agent) => {
    const texts = arriving(agent, "start");
    const sizes = sizeCells(total(texts, "bytes"), total(texts, "tokens"), largestStart);
    return html`<div class="row"><a href="#${agent.id}">${agent.name}</a>${sizes}</div>\n`;
  });
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
${new Markup(PAGE_MARK)}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Agent audit of ${project}</title>
<style>${STYLE}</style>
<h1>Agent audit of ${project}</h1>
<p class="dim">What each agent loads when it starts in ${asked.cwd ? html`<code>${asked.cwd}/</code>` : "the root"}. Tokens are estimates.</p>
${overview}
<h2>Findings <small>${verdictOf(report)}</small></h2>
${findingSections(findings)}
${agents.map((agent) => agentSection(agent, asked, largestFile))}
</html>
`.source;
}

function sizeCells(bytes: number, tokens: number, scale: number): Markup {
  const width = ((100 * bytes) / scale).toFixed(1);
  return html`<span>${number(bytes)} B</span><span>~${number(tokens)} tokens</span><div class="bar" style="width: ${width}%"></div>`;
}

function findingSections(findings: Notice[]): Markup[] {
  const row = ({ path, line, column, message, hint }: Notice) =>
    html`<tr><td><code>${[path, line, column].filter(Boolean).join(":")}</code><td>${message}<br><span class="dim">${hint}</span>\n`;
  return ["warning", "info"].flatMap((level) => {
    const atLevel = findings.filter((finding) => finding.level === level);
    return [...new Set(atLevel.map(({ code }) => code))].map((code) => {
      const rows = atLevel.filter((finding) => finding.code === code).map(row);
      return html`<details${level === "warning" && " open"}><summary><b class="${level}">${level}</b> <code>${code}</code> <small>${rows.length}</small></summary>
<table class="findings">${rows}</table></details>\n`;
    });
  });
}

function agentSection(agent: AgentAudit, { file }: Asked, scale: number): Markup {
  const row = ({ path, bytes, tokens, importedBy, globs, show }: SentText) => {
    const remark = importedBy ? `imported by ${importedBy}` : globs && `for ${globs.join(", ")}`;
    return html`<details><summary class="row"><div><code>${path}</code> <small>${remark}</small></div>${sizeCells(bytes, tokens, scale)}</summary>
<pre>${show() ?? "The text is left out, since a file of this kind may hold secrets."}</pre></details>\n`;
  };
  const group = (title: string, texts: SentText[]) =>
    html`<h3>${title} <small>${texts.length > 0 ? sizeOf(texts) : "nothing"}</small></h3>\n${texts.map(row)}`;
  const waiting = arriving(agent, "later", "request");
  const equipment = equipmentOf(agent).map(
    ([kind, rows]) => html`<h3>${kind.charAt(0).toUpperCase() + kind.slice(1)} <small>${rows.length}</small></h3>
<table>${rows.map(({ name, remark, path }) => html`<tr><td>${name}<td class="dim">${remark}<td><code>${path}</code>\n`)}</table>\n`,
  );
  return html`<h2 id="${agent.id}">${agent.name} <small>${!agent.isUsed && "not set up here"}</small></h2>
${group("At start", arriving(agent, "start"))}
${file !== undefined && group(`For ${file}`, arriving(agent, "file"))}
${waiting.length > 0 && group("On demand", waiting)}
${equipment}`;
}
