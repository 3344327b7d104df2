import { cleanText, type Notice } from "@bylaw/core";
import { compileGlobs, matcherOf } from "@bylaw/core/git-checks";
import type { NamedCheck } from "../checks/list.ts";
import { LARGEST_OBJECT, readObjects } from "../git/objects.ts";
import type { Content, Finding, Run } from "./check.ts";

export interface StepResult {
  name: string;
  status: "passed" | "failed" | "skipped";
  notices: Notice[];
  /** The files that it changed, and that were staged again. */
  fixed?: string[];
  /** What an outside program printed, if it failed. */
  output?: string;
}

export function resultOf(name: string, findings: Finding[]): StepResult {
  const notices = findings.map((finding): Notice => ({ code: name, level: "error", ...finding }));
  return { name, status: notices.some(({ level }) => level === "error") ? "failed" : "passed", notices };
}

/** Reads each staged file once, for all the checks that want it. */
export async function runChecks(checks: NamedCheck[], run: Run): Promise<StepResult[]> {
  const jobs = checks.map((check) => {
    const isExcluded = matcherOf(compileGlobs(check.exclude));
    const files = new Set(run.files.filter(({ pathInProject }) => !isExcluded(pathInProject)));
    return { check, files, findings: [] as Finding[] };
  });
  const wanted = run.files
    .filter(({ kind, change }) => kind === "file" && change !== "deleted")
    .map((file) => ({ file, readers: jobs.filter(({ check, files }) => files.has(file) && check.reads?.(file)) }))
    .filter(({ readers }) => readers.length > 0);

  const reading = readObjects(
    run.repository,
    wanted.map(({ file }) => file.id),
    (index, bytes) => {
      const { file, readers } = wanted[index] as (typeof wanted)[number];
      const content = bytes && contentOf(bytes);
      for (const { check, findings } of content ? readers : readers.slice(0, 1)) {
        for (const finding of content ? (check.inspectContent?.(content, file) ?? []) : [UNREAD])
          findings.push({ path: file.path, ...finding });
      }
    },
  );
  const inspecting = jobs.map(async ({ check, files }) => (await check.inspect?.({ ...run, files: [...files] })) ?? []);
  const [, ...whole] = await Promise.all([reading, ...inspecting]);
  return jobs.map(({ check, findings }, index) => resultOf(check.name, [...(whole[index] ?? []), ...findings]));
}

const UNREAD: Finding = {
  level: "warning",
  message: `this file is over ${LARGEST_OBJECT / 2 ** 20} MiB, so its content was not checked`,
};

function contentOf(bytes: Buffer): Content {
  const start = bytes.subarray(0, 8000);
  // Text in UTF-16 has zero bytes too, but no zero characters.
  const isBinary = start.includes(0) && /[^\P{Cc}\s]/u.test(cleanText(start));
  return { text: isBinary ? bytes.toString("latin1") : cleanText(bytes), isBinary };
}
