import { readdirSync } from "node:fs";
import * as z from "zod/mini";
import { canonical, compareText, type DataMap } from "../data.ts";
import { FORMAT_VERSION, refuseNewerFormat } from "../format-version.ts";
import { SOURCE_FOLDER } from "../project/layout.ts";
import { isPlainPath } from "../project/paths.ts";
import { cleanText } from "../project/text.ts";
import { FOLDERS, idOf, type Named } from "./kinds.ts";
import { RECEIPTS, type SourceEdit } from "./source-edit.ts";

// A receipt holds a copy as it was installed, which is the base of the next merge. It is committed, so a fresh clone
// has it, whatever became of the old template. Each has a file of its own, so that branches merge cleanly.

export interface Receipt {
  from: string;
  template: string;
  /** What `contentOf` gave, by path within `.bylaw/`. */
  files: Record<string, string>;
}

/** Only what the preset brought. What the project had before is not its to take away. */
export interface PresetReceipt {
  from: string;
  items: string[];
  settings: DataMap;
}

const pathOf = (id: string) => `${RECEIPTS}/${id}.json`;

export function readReceipt(edit: SourceEdit, named: Named): Receipt | undefined {
  const ownPath = z.string().check(z.refine((path) => isPlainPath(path) && path.startsWith(`${FOLDERS[named.kind]}/`)));
  const schema = z.object({ from: z.string(), template: z.string(), files: z.record(ownPath, z.string()) });
  return read(edit, idOf(named), schema);
}

export function readPresetReceipts(edit: SourceEdit): Map<string, PresetReceipt> {
  const folder = edit.disk.resolve(`${SOURCE_FOLDER}/${RECEIPTS}/presets`);
  const files = edit.disk.stat(folder)?.isDirectory() ? readdirSync(edit.disk.absolute(folder)) : [];
  const names = files.flatMap((file) => /^([^.].*)\.json$/.exec(file)?.[1] ?? []).sort(compareText);
  const schema = z.object({ from: z.string(), items: z.array(z.string()), settings: z.record(z.string(), z.any()) });
  return new Map(
    names.flatMap((name): [string, PresetReceipt][] => {
      const receipt = read(edit, `presets/${name}`, schema);
      return receipt ? [[name, receipt]] : [];
    }),
  );
}

/** With `undefined`, removes it. */
export function writeReceipt(edit: SourceEdit, id: string, receipt: Receipt | PresetReceipt | undefined): void {
  const data = { version: FORMAT_VERSION, ...receipt };
  if (!receipt) edit.remove(pathOf(id));
  // A project's formatter may have been at it.
  else if (canonical(parse(edit.read(pathOf(id)))) !== canonical(data as DataMap))
    edit.writeText(pathOf(id), `${JSON.stringify(data, null, 2)}\n`);
}

function read<T>(edit: SourceEdit, id: string, schema: z.ZodMiniType<T>): T | undefined {
  const bytes = edit.read(pathOf(id));
  if (!bytes) return undefined;
  const path = `${SOURCE_FOLDER}/${pathOf(id)}`;
  const data = parse(bytes);
  refuseNewerFormat(data?.version, () => ({ path }));
  const receipt = schema.safeParse(data).data;
  const [message, hint] = ["this receipt is damaged, so it was not used", "Restore it from git, or delete it."];
  if (!receipt) edit.notices.push({ code: "invalid-receipt", level: "warning", path, message, hint });
  return receipt;
}

function parse(bytes: Uint8Array | undefined): DataMap | undefined {
  try {
    return bytes && JSON.parse(cleanText(bytes));
  } catch {
    return undefined;
  }
}
