import { fail } from "../notice.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import type { Template, TemplateFile } from "./collection.ts";
import { checkNewName, idOf } from "./kinds.ts";
import { contentOf } from "./merge-text.ts";
import { type Receipt, writeReceipt } from "./receipts.ts";
import { type EditOptions, SourceEdit, type SourcePlan } from "./source-edit.ts";

/** Plans a copy of each template, under its own name unless one is given. Where the name is taken, the step is `keep`. */
export function planAdd(
  root: string,
  copies: { template: Template; name?: string }[],
  options?: EditOptions,
): SourcePlan {
  const edit = new SourceEdit(root, options);
  for (const { template, name = template.name } of copies) {
    if (name !== template.name || !template.from) checkNewName({ ...template, name });
    const path = edit.holderOf({ ...template, name });
    if (path) edit.tell("keep", { ...template, name }, { path });
    else addCopy(edit, template, name);
  }
  return edit.finish("add");
}

export function addCopy(edit: SourceEdit, template: Template, name: string): void {
  const files = template.filesAs(name);
  for (const [path, { bytes, executable }] of files) {
    const current = edit.read(path);
    if (!current) edit.write(path, bytes, executable);
    else if (contentOf(current) !== contentOf(bytes)) {
      const [message, hint] = [`the ${template.kind} "${name}" has a file of this name`, "Move yours out of the way."];
      fail({ code: "path-blocked", path: `${SOURCE_FOLDER}/${path}`, message, hint });
    }
  }
  writeReceipt(edit, idOf({ ...template, name }), receiptFor(template, files));
  edit.tell("add", { ...template, name }, { version: template.version, template: template.name });
}

export function receiptFor({ from, name }: Template, files: Map<string, TemplateFile>): Receipt | undefined {
  const contents = [...files].map(([path, { bytes }]) => [path, contentOf(bytes)]);
  return from === undefined ? undefined : { from, template: name, files: Object.fromEntries(contents) };
}
