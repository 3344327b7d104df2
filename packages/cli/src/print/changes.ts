import type { Change, Conflict, Plan, TargetSummary } from "@bylaw/core";
import { colors, plural, printable } from "./style.ts";

export const REASONS: Record<Conflict["reason"], string> = {
  edited: "was edited by hand",
  "not-ours": "was not written by Bylaw",
  link: "is a link",
};

const KINDS = {
  rules: "rule",
  skills: "skill",
  agents: "subagent",
  commands: "command",
  mcp: "MCP server",
  hooks: "hook",
  policy: "policy rule",
};
const ACTIONS = { create: colors.green, update: colors.yellow, delete: colors.red };

/** The changes that git will see: the outputs, and the committed lock. */
export function visibleChanges({ changes, records }: Plan): Change[] {
  return [
    ...changes,
    ...records.filter(({ path }) => path.endsWith("/lock.json") && !path.endsWith("/local/lock.json")),
  ];
}

export function changesAsData(changes: Change[]) {
  return changes.map(({ action, path, targets }) => ({ action, path, targets }));
}

/** Such as "3 created, 1 deleted", or with `planned`, "3 to create, 1 to delete". */
export function tally(changes: Change[], planned = false): string {
  return Object.keys(ACTIONS)
    .map((action) => ({ action, count: changes.filter((change) => change.action === action).length }))
    .filter(({ count }) => count > 0)
    .map(({ action, count }) => (planned ? `${count} to ${action}` : `${count} ${action}d`))
    .join(", ");
}

export function formatContents({ counts }: TargetSummary): string {
  const kinds = Object.entries(KINDS).map(([kind, noun]) => ({ noun, count: counts[kind as keyof typeof KINDS] }));
  return kinds.flatMap(({ count, noun }) => (count > 0 ? plural(count, noun) : [])).join(", ") || "nothing yet";
}

/** Two lines for each agent: what it has, and what changed where. */
export function formatSummary(targets: TargetSummary[], changes: Change[], planned: boolean): string {
  const width = Math.max(...targets.map(({ name }) => name.length)) + 2;
  const lines = targets.flatMap((target) => {
    const own = changes.filter(({ targets }) => targets.includes(target.id));
    const places = new Set(own.map(({ path }) => printable(path.replace(/\/.*/s, "/"))));
    const changed =
      own.length > 0 ? [" ".repeat(width) + colors.dim(`${tally(own, planned)} in ${[...places].join(", ")}`)] : [];
    return [colors.bold(printable(target.name).padEnd(width)) + formatContents(target), ...changed];
  });
  return lines.join("\n");
}

/** A line for each file. */
export function formatChanges(changes: Change[], conflicts: Conflict[] = [], most = Infinity): string[] {
  const lines = [
    ...conflicts.map(({ label, reason }) => `${colors.magenta("conflict")}  ${printable(label)} ${REASONS[reason]}`),
    ...changes.map(({ action, path }) => `${ACTIONS[action](action.padEnd(8))}  ${printable(path)}`),
  ];
  return lines.length > most ? [...lines.slice(0, most), colors.dim(`and ${lines.length - most} more`)] : lines;
}

export function formatBackup(id: string | undefined): string[] {
  return id ? [`Backed up as ${id}. To undo: bylaw revert --last`] : [];
}

/** How applying a plan went, or would go. */
export function formatResult(changes: Change[], planned: boolean): string {
  return planned ? `Dry run: ${tally(changes, true)}.` : `Files: ${tally(changes)}.`;
}
