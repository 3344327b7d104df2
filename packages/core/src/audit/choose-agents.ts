import type { Adapter, Project } from "../adapter.ts";
import { type Data, valueAt } from "../data.ts";
import { collectErrors, fail, keepErrors, type Notice } from "../notice.ts";
import { SETTINGS_FILE } from "../project/layout.ts";
import { loadAdapter } from "../source/load-adapter.ts";
import { parseYaml } from "../source/parse-yaml.ts";
import { repairYaml } from "../source/repair-yaml.ts";
import { SourceReader } from "../source/source-reader.ts";
import type { AuditOptions } from "./audit.ts";

export interface Agent {
  id: string;
  adapter: Adapter;
  isUsed: boolean;
}

/** Of the source, only the settings file is read, and a broken one does not stop the audit. */
export async function chooseAgents(root: string, project: Project, options: AuditOptions) {
  const { adapters: builtIn, trusted = false } = options;
  const text = project.readHandWritten(SETTINGS_FILE);
  const settings = text ? collectErrors([], () => parseYaml(repairYaml(text), SETTINGS_FILE)) : undefined;
  const targets = wordsIn(settings?.data.targets);
  const known = [...new Set([...Object.keys(builtIn), ...targets])];
  const unknown = options.targets?.find((id) => !known.includes(id));
  if (unknown !== undefined || options.targets?.length === 0) {
    const hint = `Give --target one of: ${known.join(", ")}.`;
    fail({ code: "usage", message: `"${unknown ?? ""}" is not a target here`, hint });
  }

  const notices: Notice[] = [];
  const agents: Agent[] = [];
  const position = settings?.locate(["targets"]);
  for (const id of known.filter((id) => options.targets?.includes(id) ?? true)) {
    const named = valueAt(settings?.data, ["adapters", id]);
    const request = { id, named: typeof named === "string" ? named : undefined, position, builtIn: {} };
    const errors: Notice[] = [];
    // A project's own copy of a built-in adapter is passed over, so that the usual audit runs no code of the project.
    const adapter = Object.hasOwn(builtIn, id)
      ? await builtIn[id]?.()
      : await loadAdapter(new SourceReader(root, trusted, []), request).catch((error) => keepErrors(errors, error));
    if (adapter?.loads) {
      const isUsed =
        options.targets !== undefined || (targets.length > 0 ? targets.includes(id) : adapter.detect(project));
      agents.push({ id, adapter, isUsed });
    } else {
      const { message = "its adapter cannot tell what it loads", hint = "Ask the adapter's author." } = errors[0] ?? {};
      notices.push({
        code: "not-audited",
        level: "info",
        ...position,
        target: id,
        message: `${id} is left out: ${message}`,
        hint,
      });
    }
  }
  return { agents, hasSource: targets.length > 0, ignoreNotices: wordsIn(settings?.data.ignoreNotices), notices };
}

function wordsIn(value: Data | undefined): string[] {
  return [value].flat().flatMap((item) => (typeof item === "string" ? (item.match(/[^\s,]+/g) ?? []) : []));
}
