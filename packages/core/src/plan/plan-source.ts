import { canonical, type Data, valueAt } from "../data.ts";
import { loadEditor } from "../formats/data-editor.ts";
import { throwOnErrors } from "../notice.ts";
import { Disk, PLAIN_MODE } from "../project/disk.ts";
import { openText } from "../project/editable-text.ts";
import { SETTINGS_FILE, SOURCE_FOLDER } from "../project/layout.ts";
import { lineEndOf } from "../project/text.ts";
import { changeBetween, type Plan } from "./changes.ts";
import { findObstacles } from "./obstacles.ts";

/** Plans an addition to the end of a source file, which keeps its encoding and line ends, or is created. */
export function planSourceAppend(root: string, name: string, lines: string[]): Plan {
  return planEdit(
    root,
    name,
    (text) => text + [...(/[^\n]$/.test(text) ? [""] : []), ...lines, ""].join(lineEndOf(text)),
  );
}

/** Plans one value of `bylaw.yaml`, or with `undefined` its removal. The other bytes stay. */
export async function planSetting(root: string, key: string[], value: Data | undefined): Promise<Plan> {
  const editor = await loadEditor("yaml");
  return planEdit(root, "bylaw.yaml", (text) => {
    if (canonical(valueAt(editor.parse(text, SETTINGS_FILE), key)) === canonical(value)) return text;
    return value === undefined ? editor.remove(text, key) : editor.set(text, key, value);
  });
}

function planEdit(root: string, name: string, edit: (text: string) => string): Plan {
  const disk = new Disk(root);
  const path = disk.resolve(`${SOURCE_FOLDER}/${name}`);
  const before = disk.read(path);
  const { bytes, mode } = before?.kind === "file" ? before : { bytes: new Uint8Array(), mode: PLAIN_MODE };
  const { text, encode } = openText(bytes);
  const changes = changeBetween(path, before, { kind: "file", bytes: encode(edit(text)), mode });
  throwOnErrors(findObstacles(disk, changes));
  return { root: disk.root, changes, records: [], conflicts: [], notices: [] };
}
