import type { Find } from "../ledger.ts";
import { inSource } from "../source-draft.ts";
import type { ArtifactFind } from "./artifacts.ts";
import type { Merging } from "./merging.ts";

/** About 4,000 tokens. */
const MOST_NEW_TEXT = 16 * 1024;

/**
 * An agent with instructions of its own is not handed pages of other agents' always-on rules, which would be in
 * each of its requests. Returns the texts that each agent is spared.
 */
export function spareCrowded(
  merging: Merging,
  artifacts: ArtifactFind[],
  instructions: Find[],
): Map<string, Set<string>> {
  const { project, adapters, targets, notices } = merging;
  const alwaysOn = artifacts.filter(
    ({ item: { kind, header, generatedFrom } }) =>
      kind === "rule" && !generatedFrom && !header.globs && header.alwaysApply !== false,
  );
  const spared = new Map<string, Set<string>>();
  for (const [id, { name, paths }] of adapters) {
    const files = instructions.filter(
      ({ agent, item }) => agent === id && item.kind === "instructions" && !item.folder,
    );
    const own = files.map(({ item }) => project.readHandWritten(item.from.path) ?? "").join("");
    const reads = ({ agent, item }: ArtifactFind) =>
      agent === id || paths.alsoReads?.some(({ path }) => item.from.path.startsWith(`${path}/`));
    const had = new Set(artifacts.filter(reads).flatMap(({ item }) => [item.body, item.name]));
    const lines = new Set(own.split("\n"));
    const isNew = ({ item: { name, body } }: ArtifactFind) =>
      !had.has(body) &&
      !had.has(name) &&
      !body
        .split("\n")
        .slice(-3)
        .every((line) => lines.has(line));
    const texts = new Set(alwaysOn.filter(isNew).map(({ item }) => item.body));
    const size = [...texts].reduce((sum, text) => sum + text.length, 0);
    if (!own.trim() || size <= MOST_NEW_TEXT) continue;
    spared.set(id, texts);
    if (!targets.includes(id)) continue;
    notices.push({
      code: "not-shared",
      level: "info",
      path: inSource("rules"),
      target: id,
      message: `${name} has instructions of its own, so it does not get ${Math.ceil(size / 1024)} KiB of other agents' always-on rules`,
      hint: 'To share one, remove its "targets".',
    });
  }
  return spared;
}
