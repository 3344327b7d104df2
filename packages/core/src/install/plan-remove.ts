import { valueAt } from "../data.ts";
import { loadEditor } from "../formats/data-editor.ts";
import { fail } from "../notice.ts";
import { Draft } from "../plan/draft.ts";
import { openText } from "../project/editable-text.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { hintFor } from "../source/suggest.ts";
import type { Item } from "./find-items.ts";
import { idOf, mainPathOf, type Named } from "./kinds.ts";
import { readReceipt, writeReceipt } from "./receipts.ts";
import { SourceEdit, type SourcePlan } from "./source-edit.ts";

/** Plans taking items out of the project's own source, after a backup. */
export async function planRemove(root: string, unwanted: Named[]): Promise<SourcePlan> {
  const edit = new SourceEdit(root);
  for (const named of new Map(unwanted.map((named) => [idOf(named), named])).values()) {
    const item = edit.items.find((item) => idOf(item) === idOf(named));
    const link = linkOf(edit, named);
    if (link) removeFiles(edit, named, [link]);
    else if (item?.entry) await removeEntry(edit, item);
    else if (item) removeItem(edit, item);
    else {
      const names = edit.items.filter(({ kind }) => kind === named.kind).map(({ name }) => name);
      const hint = names.length > 0 ? hintFor(named.name, names) : '"bylaw list" shows what there is.';
      fail({ code: "unknown-item", message: `there is no ${named.kind} "${named.name}" in ${SOURCE_FOLDER}/`, hint });
    }
  }
  return edit.finish("remove");
}

export function removeItem(edit: SourceEdit, item: Item): void {
  const paths = [item.main, ...item.companions].map(({ pathInLayer }) => pathInLayer);
  // A hook's receipt also has the scripts that are not named after it.
  const all = [...paths, ...Object.keys(readReceipt(edit, item)?.files ?? {})];
  removeFiles(
    edit,
    item,
    all.map((path) => firstLinkIn(edit, path) ?? path),
  );
}

function removeFiles(edit: SourceEdit, named: Named, paths: string[]): void {
  for (const path of paths) edit.remove(path);
  writeReceipt(edit, idOf(named), undefined);
  edit.needsBackup = true;
  edit.tell("remove", named, { path: `${SOURCE_FOLDER}/${paths[0]}` });
}

/** A linked skill may be kept anywhere, and only the link is the project's. */
function linkOf(edit: SourceEdit, named: Named): string | undefined {
  const path = named.kind === "skill" ? idOf(named) : mainPathOf(named);
  return isLink(edit, path) ? path : undefined;
}

/** Looks below the item's own folder only: a link above that holds other items too. */
function firstLinkIn(edit: SourceEdit, path: string): string | undefined {
  const steps = path.split("/");
  const depths = path.startsWith("skills/") ? steps.map((_, index) => index + 1).slice(2) : [];
  return depths.map((depth) => steps.slice(0, depth).join("/")).find((above) => isLink(edit, above));
}

function isLink({ disk }: SourceEdit, path: string): boolean {
  return disk.stat(disk.resolveParent(`${SOURCE_FOLDER}/${path}`))?.isSymbolicLink() ?? false;
}

async function removeEntry(edit: SourceEdit, { main, entry = [], ...named }: Item): Promise<void> {
  const editor = await loadEditor(/\.jsonc?$/i.test(main.path) ? "json" : "yaml");
  const { text, encode } = openText(edit.read(main.pathInLayer) ?? new Uint8Array());
  const draft = new Draft(main.path, editor, text, editor.parse(text, main.path));
  if (valueAt(draft.data, entry) !== undefined) draft.remove(entry);
  edit.write(main.pathInLayer, encode(draft.finish()));
  edit.needsBackup = true;
  edit.tell("remove", named, { path: main.path });
}
