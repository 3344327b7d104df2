import { canonical, type Data, type DataMap, entriesOf, isMap, valueAt, withValue } from "../data.ts";
import { loadEditor } from "../formats/data-editor.ts";
import { Draft } from "../plan/draft.ts";
import { openText } from "../project/editable-text.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import type { SourceEdit } from "./source-edit.ts";

/** These describe the project, and are not a preset's to say. */
const PROJECT_KEYS = [
  "$schema",
  "version",
  "targets",
  "outputs",
  "extends",
  "sources",
  "adapters",
  "outputDirs",
  "workspaces",
];

const same = (a: Data | undefined, b: Data | undefined) => canonical(a) === canonical(b);
const without = (list: Data[], others: Data[]) => list.filter((item) => !others.some((other) => same(item, other)));

/**
 * Moves `bylaw.yaml` from the settings that a preset brought to those that it has now, and returns the ones that are
 * its own from here on. A person's value stays. What they deleted comes back only with `restores`.
 */
export async function mergeSettings(
  edit: SourceEdit,
  base: DataMap,
  preset: DataMap,
  restores: boolean,
): Promise<DataMap> {
  const editor = await loadEditor("yaml");
  const { text, encode } = openText(edit.read("bylaw.yaml") ?? new Uint8Array());
  const draft = new Draft(SETTINGS_FILE, editor, text, editor.parse(text, SETTINGS_FILE));
  const incoming = Object.fromEntries(entriesOf(preset).filter(([key]) => !PROJECT_KEYS.includes(key)));
  let owned: Data | undefined = {};

  function merge(at: string[]): Data | undefined {
    const [was, is, next] = [base, draft.data, incoming].map((data) => valueAt(data, at) ?? undefined);
    const own = (value: Data | undefined) => {
      if (value !== undefined) owned = withValue(owned, at, value);
    };
    // The mode that is on must stay defined.
    if (next === undefined && same(at, ["modes", valueAt(draft.data, ["mode"]) ?? null])) return is;

    const present = [was, is, next].filter((value) => value !== undefined);
    if (at.at(-2) !== "flags" && present.every(isMap)) {
      const keys = new Set([next, was].flatMap((map) => Object.keys(map ?? {})));
      const merged = [...keys].reduce<Data | undefined>((map, key) => withValue(map, [key], merge([...at, key])), is);
      // An empty map can mean "on", as in `gitHooks: {}`.
      if (isEmpty(next) && (restores || was === undefined)) return merged ?? {};
      return isEmpty(merged) && !isEmpty(is) ? undefined : merged;
    }
    if (at.at(-2) === "files" && present.every(Array.isArray)) {
      const [before, now, wanted] = [was, is, next].map((list) => (list ?? []) as Data[]) as [Data[], Data[], Data[]];
      own(unlessEmpty(without(wanted, without(now, before))));
      const kept = without(now, without(before, wanted));
      return unlessEmpty([...kept, ...without(wanted, restores ? kept : [...kept, ...before])]);
    }
    if (same(is, was) || (is === undefined && restores)) {
      own(next);
      return next;
    }
    if (was !== undefined) own(next);
    if (next !== undefined && is !== undefined && !same(is, next) && (restores || !same(was, next))) {
      const message = `${at.join(".")} stays ${canonical(is)}, although the preset has ${canonical(next)}`;
      const hint = "To take the preset's value, delete yours and run this again.";
      edit.notices.push({ code: "kept-setting", level: "warning", path: SETTINGS_FILE, message, hint });
    }
    return is;
  }

  /** Touches as little as it can, so that comments and layout stay. */
  function write(at: (string | number)[], value: Data | undefined): void {
    const is = valueAt(draft.data, at);
    if (same(is ?? undefined, value)) return;
    if (isMap(is) && isMap(value)) {
      for (const key of new Set([...Object.keys(value), ...Object.keys(is)])) write([...at, key], value[key]);
    } else if (Array.isArray(is) && Array.isArray(value) && same(is, value.slice(0, is.length))) {
      for (const [index, item] of value.entries()) draft.set([...at, index], item);
    } else {
      if (is !== undefined) edit.needsBackup = true;
      if (value === undefined) draft.remove(at);
      else draft.set(at, value);
    }
  }

  write([], merge([]));
  edit.write("bylaw.yaml", encode(draft.finish()));
  return owned;
}

const unlessEmpty = (list: Data[]) => (list.length > 0 ? list : undefined);
const isEmpty = (data: Data | undefined) => isMap(data) && entriesOf(data).length === 0;
