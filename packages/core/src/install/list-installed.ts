import { collectErrors } from "../notice.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import type { Source } from "../source/load.ts";
import { SourceReader } from "../source/source-reader.ts";
import type { Target } from "../target.ts";
import { findItems, type Item } from "./find-items.ts";
import { FOLDERS, idOf, type Named } from "./kinds.ts";
import { readPresetReceipts, readReceipt } from "./receipts.ts";
import { SourceEdit } from "./source-edit.ts";
import type { Stamp } from "./stamp.ts";
import { isUnedited } from "./update-copy.ts";

export interface ListedItem extends Named, Stamp {
  description?: string;
  /** The main file, and the folder of its layer. Both are from the project root. */
  path: string;
  layer: string;
  /** The targets that get it. */
  targets: string[];
  /** Set for a copy that `update` looks after. */
  copy?: { from: string; template: string; edited: boolean };
}

/** Everything in a loaded source. Of two with one name only the stronger is here, unless their kind adds up. */
export function listItems(source: Source): ListedItem[] {
  // Loading has asked for any consent that the layers need.
  const reader = new SourceReader(source.root, true, []);
  const edit = new SourceEdit(source.root);
  const receivers = (source.personal ?? source.team).map((target) => ({ id: target.id, has: definitionsOf(target) }));
  const seen = new Set<string>();
  const isShown = (item: Item) =>
    item.kind === "hook" || item.kind === "policy" || (!seen.has(idOf(item)) && seen.add(idOf(item)));

  const listed = source.allLayers.flatMap(({ folder: layer, remote }) =>
    findItems(reader, layer, remote)
      .items.filter(isShown)
      .map((item) => {
        const { kind, name, description, version, managedBy, main } = item;
        const key = kind === "mcp" ? idOf(item) : main.path;
        const targets = receivers.filter(({ has }) => has.has(key)).map(({ id }) => id);
        const copy =
          layer === SOURCE_FOLDER && managedBy === "bylaw" ? collectErrors([], () => copyOf(edit, item)) : undefined;
        return { kind, name, description, path: main.path, layer, targets, version, managedBy, copy };
      }),
  );
  return Object.keys(FOLDERS).flatMap((kind) => listed.filter((item) => item.kind === kind));
}

/** The presets that have been applied to a project. */
export function listPresets(root: string): { name: string; from: string }[] {
  return [...readPresetReceipts(new SourceEdit(root))].map(([name, { from }]) => ({ name, from }));
}

function copyOf(edit: SourceEdit, item: Item): ListedItem["copy"] {
  const receipt = readReceipt(edit, item);
  return receipt && { from: receipt.from, template: receipt.template, edited: !isUnedited(edit, item, receipt) };
}

function definitionsOf({ config }: Target): Set<string> {
  const { rules, skills, agents, commands, hooks, policy, mcpServers } = config;
  const definitions = [rules, skills, agents, commands, hooks, policy.commands, policy.networkRules].flat();
  const servers = mcpServers.map(({ name }) => idOf({ kind: "mcp", name }));
  return new Set([...definitions.map(({ source }) => source.path), ...servers]);
}
