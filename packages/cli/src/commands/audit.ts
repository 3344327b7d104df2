import { lstatSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { audit as auditProject } from "@bylaw/core";
import { BUILT_IN } from "../adapters.ts";
import { type SituationOptions, situationOf } from "../audit-situation.ts";
import { type Outcome, refuse } from "../outcome.ts";
import { auditAsData } from "../print/audit-data.ts";
import { auditPage, PAGE_MARK } from "../print/audit-page.ts";
import { formatAudit } from "../print/audit-text.ts";
import { printable } from "../print/style.ts";
import { hasConsent } from "../trust.ts";

interface AuditOptions extends SituationOptions {
  target?: string[];
  strict?: boolean;
  html?: string;
  dryRun?: boolean;
}

export async function audit(options: AuditOptions): Promise<Outcome> {
  const { root, ...situation } = situationOf(options);
  const trusted = options.trust || hasConsent(root);
  const report = await auditProject({ root, ...situation, adapters: BUILT_IN, targets: options.target, trusted });

  const { html, dryRun } = options;
  if (html !== undefined) savePage(html, auditPage(report, situation, basename(root)), dryRun);
  const saved = html === undefined ? "" : `\n${dryRun ? "Would write" : "Wrote"} ${printable(html)}.`;
  return {
    exitCode: options.strict && report.findings.some(({ level }) => level === "warning") ? 1 : 0,
    data: { type: "audit" },
    text: options.json
      ? JSON.stringify(auditAsData(report, situation), null, 2)
      : formatAudit(report, situation) + saved,
    isTextJson: true,
  };
}

/** The page is no output of the project and may lie outside it, so it has no plan. It replaces only an earlier page. */
function savePage(path: string, page: string, dryRun = false): void {
  let isTaken: boolean;
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    isTaken = stats !== undefined && !(stats.isFile() && (stats.size === 0 || readFileSync(path).includes(PAGE_MARK)));
    if (!isTaken && !dryRun) writeFileSync(path, page);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    refuse("write-failed", `cannot write ${path} (${code})`, "Give --html a file in a folder that you can write to.");
  }
  if (isTaken) refuse("usage", `${path} exists, and is not an audit's page`, "Give --html another name, or remove it.");
}
