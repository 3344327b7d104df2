import { plan } from "@bylaw/core";
import { openSource, type SelectOptions } from "../open-source.ts";
import type { Outcome } from "../outcome.ts";
import { changesAsData, formatChanges, tally, visibleChanges } from "../print/changes.ts";
import { colors, noColors, plural } from "../print/style.ts";

export async function status(options: SelectOptions & { diff?: boolean }): Promise<Outcome> {
  const { rendering, selection, visible } = await openSource(options);
  const planned = await plan(rendering, selection);
  const { conflicts } = planned;
  const changes = visibleChanges(planned);

  const diffs: string[] = [];
  if (options.diff) {
    const { formatDiff, textOf } = await import("../print/diff.ts");
    const palette = options.json ? noColors : colors;
    for (const { label, currentContent, incomingContent } of conflicts)
      diffs.push(formatDiff(label, currentContent, incomingContent, palette));
    for (const { path, before, after } of planned.changes)
      diffs.push(formatDiff(path, textOf(before), textOf(after), palette));
  }
  const counts = [conflicts.length > 0 && plural(conflicts.length, "conflict"), tally(changes, true)]
    .filter(Boolean)
    .join(", ");
  const lines = counts
    ? [
        ...diffs.map((diff) => `${diff}\n`),
        ...formatChanges(changes, conflicts),
        "",
        `${counts}. Run "bylaw generate".`,
      ]
    : ["Everything is up to date."];
  return {
    data: {
      type: "status",
      upToDate: !counts,
      changes: changesAsData(changes),
      conflicts,
      diff: options.diff && diffs.join("\n"),
    },
    text: lines.join("\n"),
    notices: visible(planned.notices),
  };
}
