import { posix } from "node:path";
import { fail, type Notice } from "../notice.ts";
import type { Change } from "../plan/changes.ts";
import type { Disk } from "../project/disk.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import { parentOf } from "../project/paths.ts";
import { asBuffer } from "../project/text.ts";
import type { Source } from "../source/load.ts";
import type { Accounted } from "./ledger.ts";

/** Refuses to remove an original whose source the settings keep from every agent. */
export function checkDelivered({ team }: Source, report: Accounted[], changes: Change[]): void {
  const delivered = new Set(
    team
      .flatMap(({ config: { rules, skills, agents, commands, mcpServers, hooks, policy } }) =>
        [rules, skills, agents, commands, mcpServers, hooks, policy.commands, policy.networkRules, policy.files].flat(),
      )
      .map(({ source }) => source.path),
  );
  const changed = new Set(changes.map(({ path }) => path));
  const lost = report.find(
    ({ path, into = [] }) =>
      changed.has(path) && into.length > 0 && !into.some((source) => source === SETTINGS_FILE || delivered.has(source)),
  );
  if (!lost) return;
  fail({
    code: "not-generated",
    path: lost.path,
    message: `this would move to ${lost.into?.[0]}, which no target gets`,
    hint: "Change types, exclude or mcpServers in bylaw.yaml, or leave the file out with --exclude.",
  });
}

/** Warns of text in the source, and of links, that lead to files which the import removes. */
export function findLooseEnds(disk: Disk, changes: Change[], source: Change[]): Notice[] {
  const gone = new Set(changes.filter(({ after }) => !after).map(({ path }) => path));
  const filled = new Set(
    changes.flatMap(({ path, after }) => (after ? [parentOf(path), parentOf(parentOf(path))] : [])),
  );
  for (const path of filled) gone.delete(path);
  const warn = (path: string, message: string, hint: string): Notice => ({
    code: "moved-file",
    level: "warning",
    path,
    message,
    hint,
  });

  const mentions = source.flatMap(({ path, after }) => {
    const text = after?.kind === "file" && /\.(md|yaml)$/.test(path) ? asBuffer(after.bytes).toString() : "";
    const named = [...text.matchAll(/(?<![\w.-])\.[\w-]+\/[\w./-]*\w/g)]
      .map(([name]) => name)
      .find((name) => gone.has(name));
    return named
      ? warn(path, "this names an agent's file that has moved", `Point it at the new place. The first is ${named}.`)
      : [];
  });
  const links = findLinks(disk).flatMap(([path, to]) => {
    const isDead = [to, `${to}/SKILL.md`].some((destination) => gone.has(destination));
    return isDead && !gone.has(path) && !changes.some((change) => change.path === path)
      ? warn(path, `this link leads to ${to}, which has moved`, "Point it at the new place, or remove it.")
      : [];
  });
  return [...mentions, ...links];
}

/** The links at the root and near the top of its hidden folders, where other agents' files are. */
function findLinks(disk: Disk, folder = "", depth = 0): [path: string, to: string][] {
  return disk.list(folder).flatMap((entry): [string, string][] => {
    const path = posix.join(folder, entry.name);
    const link = entry.isSymbolicLink() ? disk.read(path) : undefined;
    if (link?.kind === "link") return [[path, posix.join(folder, link.to.replaceAll("\\", "/")).replace(/\/$/, "")]];
    const mayHoldAgents = entry.isDirectory() && depth < 2 && /^\.(?!git$|bylaw$)/.test(path);
    return mayHoldAgents ? findLinks(disk, path, depth + 1) : [];
  });
}
