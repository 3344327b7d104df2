import { type DataMap, entriesOf } from "../data.ts";
import type { Notice } from "../notice.ts";
import type { Target } from "../target.ts";
import type { Fields } from "./parse-yaml.ts";
import { splitIds } from "./per-target.ts";
import { readSettings } from "./read-settings.ts";
import { settingsSchema } from "./schemas.ts";

const REACH_NO_COMMITTED_FILE = ["sources", "version", "ignoreNotices", "native"];

/** Takes from `bylaw.local.yaml` what can apply without reaching a committed file, and warns of the rest. */
export function readPersonalOverrides(
  file: Fields,
  outputs: "committed" | "ignored",
  team: { files: Fields[]; targets: Target[] },
  builtInIds: string[],
  notices: Notice[],
): { ignoreNotices?: string[]; native: Record<string, DataMap> } {
  const knownTargets = [
    ...new Set([...builtInIds, ...team.targets.map(({ id }) => id), ...splitIds(file.data.targets)]),
  ];
  const variables = team.files.map((other) => ({ ...other, data: { variables: other.data.variables } }));
  const settings = readSettings([...variables, file], { target: "default", knownTargets, notices });
  const warn = (at: string[], reason: string, hint: string) => {
    const message = `"${at.join(".")}" has no effect here, because ${reason}`;
    notices.push({ code: "personal-override", level: "warning", ...file.locate(at), message, hint });
  };
  if (file.data.outputs !== undefined) warn(["outputs"], "the whole team must agree on it", "Set it in bylaw.yaml.");
  if (outputs === "ignored") return { ignoreNotices: settings.ignoreNotices, native: {} };

  const hint = 'Move it to bylaw.yaml, or set "outputs: ignored" there.';
  for (const [key] of entriesOf(file.data)) {
    const isLost =
      Object.hasOwn(settingsSchema().shape, key) && key !== "outputs" && !REACH_NO_COMMITTED_FILE.includes(key);
    if (isLost) warn([key], "it would change committed files", hint);
  }
  const native = Object.entries(settings.native ?? {}).filter(([id]) => {
    const target = team.targets.find((other) => other.id === id);
    if (target?.paths.personalSettings) return true;
    warn(
      ["native", id],
      target ? `${target.adapter.name} has no personal settings file` : "that is not a target",
      hint,
    );
    return false;
  });
  return { ignoreNotices: settings.ignoreNotices, native: Object.fromEntries(native) as Record<string, DataMap> };
}
