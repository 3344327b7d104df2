import { entriesOf, isMap, valueAt } from "../data.ts";
import { readFlags } from "../flags/read-flags.ts";
import type { Notice } from "../notice.ts";
import type { Fields } from "./parse-yaml.ts";
import { variablesOf } from "./read-settings.ts";
import { hintFor } from "./suggest.ts";

/** These say what is read in the first place. */
const FIXED = ["version", "extends", "outputs", "adapters", "modes", "mode"];

export interface Modes {
  defined: string[];
  /** Those that layers turn on, which a project cannot turn off, and then the project's own. */
  active: string[];
}

/** All settings files in the order in which they apply: the layers, the project's, the modes, the later ones. */
export function withModes(
  { inherited, own, later }: { inherited: Fields[]; own?: Fields; later: Fields[] },
  notices: Notice[],
): { files: Fields[]; modes: Modes } {
  const team = own ? [...inherited, own] : inherited;
  const overlays = [...team, ...later].flatMap((file) => overlaysIn(file, notices));
  const defined = [...new Set(overlays.map(({ name }) => name))];
  const switches = [...inherited, later.findLast(({ data }) => data.mode) ?? own].flatMap((file) => {
    const name = file?.data.mode;
    if (!file || !name || typeof name === "object") return [];
    if (defined.includes(String(name))) return [String(name)];
    const hint = defined.length > 0 ? hintFor(String(name), defined) : 'Define it under "modes".';
    const message = `there is no mode "${name}"`;
    notices.push({ code: "unknown-mode", level: "error", ...file.locate(["mode"]), message, hint });
    return [];
  });
  const active = [...new Set(switches)];

  // A mode is most often turned on in a hurry, so its mistakes should show before that.
  const variables = variablesOf(team);
  for (const { fields } of overlays) readFlags([{ ...fields, data: { ...fields.data, variables } }], notices);
  const applied = active.flatMap((mode) => overlays.filter(({ name }) => name === mode).map(({ fields }) => fields));
  return { files: [...team, ...applied, ...later], modes: { defined, active } };
}

function overlaysIn(file: Fields, notices: Notice[]): { name: string; fields: Fields }[] {
  return entriesOf(isMap(file.data.modes) ? file.data.modes : {}).map(([name]) => {
    const locate: Fields["locate"] = (at) => file.locate(["modes", name, ...at]);
    const overlay = valueAt(file.data, ["modes", name]);
    const entries = entriesOf(isMap(overlay) ? overlay : {});
    for (const [key] of entries.filter(([key]) => FIXED.includes(key))) {
      const [message, hint] = [`a mode cannot set "${key}"`, "Move it to the top of the file."];
      notices.push({ code: "invalid-value", level: "error", ...locate([key]), message, hint });
    }
    const data = Object.fromEntries(entries.filter(([key]) => !FIXED.includes(key)));
    return { name, fields: { path: file.path, data, locate } };
  });
}
