import { type Data, type DataPath, groupBy } from "../../data.ts";
import { findBlocks } from "../../formats/blocks.ts";
import { isPlainPath } from "../../project/paths.ts";
import { cleanText } from "../../project/text.ts";
import type { ImportedItem } from "../contract.ts";
import { originsOf } from "../findings.ts";
import { keepOrder } from "../forms/scopes.ts";
import type { Find } from "../ledger.ts";
import { inSource } from "../source-draft.ts";
import type { ArtifactFind } from "./artifacts.ts";
import { mergeArtifacts, takeArtifacts } from "./merge-artifacts.ts";
import { mergeHooks } from "./merge-hooks.ts";
import { mergeInstructions } from "./merge-instructions.ts";
import { mergeCommandRules, mergeFileDenials, mergePolicyFiles } from "./merge-policy.ts";
import { mergeServers } from "./merge-servers.ts";
import type { Merging } from "./merging.ts";

type FindOf<Kind extends ImportedItem["kind"]> = Find<ImportedItem & { kind: Kind }>;

/** Turns finds into source. Rules come before instructions, so that a text put together from them is not kept twice. */
export function mergeFinds(merging: Merging, finds: Find[]): void {
  const byKind = groupBy(finds, ({ item }) => item.kind);
  const all = <Kind extends ImportedItem["kind"]>(...kinds: Kind[]) =>
    kinds.flatMap((kind) => byKind.get(kind) ?? []) as FindOf<Kind>[];
  const free = <Kind extends ImportedItem["kind"]>(...kinds: Kind[]) =>
    all(...kinds).filter(({ item }) => !merging.ledger.isLeft(item.from));
  const chosen = <Kind extends ImportedItem["kind"]>(kind: Kind) => free(kind).filter(merging.isChosen);
  const paths = new Set(finds.flatMap(({ item }) => originsOf(item)).flatMap(({ path, key }) => (key ? [] : path)));

  const artifacts: ArtifactFind[] = [
    ...free("rule", "skill", "command", "agent"),
    ...rulesInBlocks(merging, chosen("instructions")),
  ];
  takeArtifacts(
    merging,
    artifacts.filter(({ agent }) => !agent),
  );
  mergeArtifacts(
    merging,
    artifacts.filter(({ agent }) => agent),
  );
  mergeInstructions(merging, free("instructions"), (path) => paths.has(path));
  mergeServers(merging, all("server"), free("input"));
  mergeHooks(merging, free("hook"));
  mergePolicyFiles(merging, chosen("policyFile"));
  mergeCommandRules(merging, chosen("commandRule"));
  mergeFileDenials(merging, chosen("fileDenial"));
  takeSettings(merging, chosen("setting"));
  takeFiles(merging, chosen("file"));
  for (const find of chosen("nothing")) merging.ledger.take([find], "replaced", { reason: find.item.reason });
}

/** Bylaw's own blocks whose source is gone are rules again. */
function rulesInBlocks({ project }: Merging, finds: FindOf<"instructions">[]): ArtifactFind[] {
  return finds.flatMap(({ item: { from, role, folder }, agent }) => {
    const text = role || folder ? "" : cleanText(project.read(from.path)?.bytes ?? new Uint8Array());
    const blocks = findBlocks(text).blocks.filter(({ source }) => source.endsWith(".md") && !project.exists(source));
    const rules = blocks.map(({ source, content }) => ({ header: {}, body: content, generatedFrom: source }));
    return keepOrder(rules).map((rule) => ({ item: { kind: "rule" as const, from, name: "project", ...rule }, agent }));
  });
}

function takeSettings({ draft, ledger, targets }: Merging, finds: FindOf<"setting">[]): void {
  const values = finds.flatMap((find): [DataPath, Data][] => {
    const key = ["native", find.agent ?? "", ...find.item.key];
    const isWanted = targets.includes(find.agent ?? "") && draft.valueAt("bylaw.yaml", key) === undefined;
    if (isWanted) ledger.take([find], "imported", { into: [inSource("bylaw.yaml")] });
    else ledger.leave([find], "the source has no use for it");
    return isWanted ? [[key, find.item.value]] : [];
  });
  draft.set("bylaw.yaml", values);
}

function takeFiles({ draft, ledger }: Merging, finds: FindOf<"file">[]): void {
  for (const find of finds) {
    const { path, bytes, executable } = find.item;
    if (isPlainPath(path) && !/^(local|guard|lock\.json)(\/|$)/i.test(path) && draft.isFree(path)) {
      draft.add(path, bytes, executable);
      ledger.take([find], "imported", { into: [inSource(path)] });
    } else ledger.leave([find], "its place in the source is taken");
  }
}
