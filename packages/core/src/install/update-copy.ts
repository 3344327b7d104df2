import { lookUp } from "../data.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import type { Template, TemplateFile } from "./collection.ts";
import type { Item } from "./find-items.ts";
import { idOf, mainPathOf } from "./kinds.ts";
import { contentOf, isBinary, mergeText } from "./merge-text.ts";
import { receiptFor } from "./plan-add.ts";
import { type Receipt, writeReceipt } from "./receipts.ts";
import type { SourceEdit } from "./source-edit.ts";
import { readStamp, withStamp } from "./stamp.ts";

type Contents = Record<string, string>;

/** Brings one copy in line with its template, and keeps what a person changed. */
export function updateCopy(edit: SourceEdit, item: Item, template: Template, receipt: Receipt | undefined): void {
  const main = mainPathOf(item);
  const versionOf = (contents?: Contents) => readStamp(lookUp(contents, main) ?? "", main).version;
  const installed = versionOf(receipt?.files) ?? item.version;
  if (installed !== undefined && (template.version ?? Infinity) < installed) {
    const message = `this came from version ${installed} of its template, and the one at hand is ${template.version}`;
    const hint = "It stays as it is. A teammate may have a newer Bylaw.";
    edit.notices.push({ code: "older-template", level: "info", path: item.main.path, message, hint });
    return;
  }

  const files = template.filesAs(item.name);
  const next = receiptFor(template, files);
  const incoming = next?.files ?? {};
  // A receipt that is ahead of its file, as after a checkout of that file alone, is not what the file came from.
  const usable = (item.version ?? Infinity) < (installed ?? 0) ? undefined : receipt?.files;
  const base = usable ?? (item.version !== undefined && item.version === template.version ? incoming : {});
  const paths = [...new Set([...Object.keys(incoming), ...Object.keys(base)])];
  const changed = paths.filter((path) => lookUp(base, path) !== lookUp(incoming, path));
  writeReceipt(edit, idOf(item), next);
  if (changed.length === 0) return;

  // Someone who raised the version for their own edit must not get a conflict, or see it fall.
  const floor = (item.version ?? 0) > (installed ?? 0) ? (item.version ?? 0) + 1 : 0;
  const version = template.version === undefined ? undefined : Math.max(template.version, floor);
  const level = (text: string) => (version === undefined ? text : withStamp(text, main, "version", version));
  const edited = changed.filter((path) =>
    updateFile(edit, path, lookUp(base, path), files.get(path), path === main ? level : undefined),
  );
  edit.needsBackup = true;
  edit.tell(edited.length > 0 ? "merge" : "replace", item, { version, template: template.name });
}

/** Returns whether a person had changed the file. */
function updateFile(
  edit: SourceEdit,
  path: string,
  installed: string | undefined,
  file: TemplateFile | undefined,
  /** Given for the main file. */
  withVersion?: (text: string) => string,
): boolean {
  const bytes = edit.read(path);
  const onDisk = bytes && contentOf(bytes);
  if (onDisk === undefined) {
    if (file && installed === undefined) edit.write(path, file.bytes, file.executable);
    return installed !== undefined;
  }
  if (!file) {
    if (onDisk === installed) edit.remove(path);
    return onDisk !== installed;
  }

  const level = withVersion ?? ((text: string) => text);
  const [base, current, incoming] = [installed && level(installed), level(onDisk), level(contentOf(file.bytes))];
  const merged = mergeText(base, current, incoming);
  const shown = (content: string) => (isBinary(content) ? `(binary, ${content.slice(1)})\n` : content);
  const label = `${SOURCE_FOLDER}/${path}`;
  const contents = { currentContent: shown(onDisk), incomingContent: shown(merged["keep-incoming"]) };
  const overlaps = merged["keep-current"] !== merged["keep-incoming"];
  const resolution = overlaps ? edit.settle({ path: label, label, reason: "edited", ...contents }) : "keep-current";
  const result = resolution ? merged[resolution] : onDisk;
  if (result !== onDisk) {
    // Some binary files read as text, so a file that is taken whole is copied byte for byte.
    if (!withVersion && result === incoming) edit.write(path, file.bytes, file.executable);
    else edit.writeText(path, result);
  }
  return current !== base && current !== incoming;
}

export function isUnedited(edit: SourceEdit, item: Item, { files }: Receipt): boolean {
  const paths = [item.main, ...item.companions].map(({ pathInLayer }) => pathInLayer);
  return [...paths, ...Object.keys(files)].every((path) => {
    const bytes = edit.read(path);
    return bytes && contentOf(bytes) === lookUp(files, path);
  });
}
