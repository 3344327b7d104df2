import type { GeneratedFile } from "../adapter.ts";
import type { Definition, NormalizedConfig } from "../config.ts";
import { type Data, valueAt, withValue } from "../data.ts";
import { distinctNotices, fail, type Notice, throwOnErrors } from "../notice.ts";
import { GUARD_FOLDER, SETTINGS_FILE } from "../project/layout.ts";
import type { LayerFiles } from "../remote.ts";
import { callAdapter } from "../render/call-adapter.ts";
import { checkGenerated } from "../render/check-generated.ts";
import { contextFor } from "../render/context.ts";
import { guardCommand, guardFiles, throughGuard } from "../render/guard-files.ts";
import { place } from "../render/place.ts";
import { sharedFiles } from "../render/shared-files.ts";
import type { Source } from "../source/load.ts";
import { mapCommands } from "../source/programs.ts";
import type { Target } from "../target.ts";
import type { PluginFormat, PluginIdentity } from "./format.ts";
import { lowerRules } from "./lower-rules.ts";

type Report = (item: Pick<Definition, "source">, code: string, message: string, hint?: string) => void;

const NO_POLICY = { commands: [], hostExecutables: [], networkRules: [], files: [] };

/** The team's source as one agent's plugin. It is pure, and needs a source that was loaded with `pluginFor`. */
export function renderPlugin(source: Source, identity: PluginIdentity): { files: LayerFiles; notices: Notice[] } {
  const whole = source.team[0] as Target;
  const { id, adapter, programs = [] } = whole;
  const format = adapter.plugin;
  if (!format) {
    const hint = 'Its adapter needs a "plugin" member for that.';
    fail({ code: "no-plugins", message: `Bylaw cannot make a plugin for ${adapter.name}`, hint });
  }
  const notices = [...source.notices];
  const report: Report = ({ source }, code, message, hint) =>
    void notices.push({ code, level: hint ? "warning" : "info", ...source, target: id, message, hint });
  const kind = `a plugin for ${adapter.name}`;

  const carried = whatIsCarried(whole.config, format, kind, report);
  const lowered = format.holds.includes("rules")
    ? { config: carried, files: [] }
    : lowerRules(carried, format.holds.includes("hooks"), (rule, { code, message }) =>
        report(rule, code, `${kind} has no rules, so ${message}`),
      );
  const config = mapCommands(lowered.config, (text, _, type) => intoPlugin(text, format, type));
  const guarded = { ...whole, config, paths: { ...adapter.paths, skills: "skills", shared: undefined, alsoReads: [] } };

  const placement = place([{ ...guarded, config: { ...config, policy: NO_POLICY } }], notices);
  const fitted = placement.fitted[0] as Target;
  const fromPlugin = (command: string) => command.replace(/^node \S+/, (start) => intoPlugin(start, format, "hooks"));
  const hooks = throughGuard(fitted, fitted.config.hooks, source.guard).map((hook) => ({
    ...hook,
    command: fromPlugin(hook.command),
  }));
  const guard = guardCommand(guarded, source.guard);
  const context = { ...contextFor(fitted, placement, notices), guard: guard && fromPlugin(guard) };
  const own = callAdapter(id, () => checkGenerated(format.generate({ ...fitted.config, hooks }, context, identity)));
  notices.push(...(own.notices ?? []).map((notice) => ({ ...notice, target: id })));

  const files = assemble([
    ...sharedFiles(placement),
    ...lowered.files,
    ...programs
      .filter(({ type }) => type === "mcp" || format.holds.includes(type))
      .map(({ bytes, ...program }): GeneratedFile => ({ ...program, kind: "file", content: bytes })),
    ...guardFiles([guarded], source.guard, notices),
    ...own.files,
  ]);
  throwOnErrors(notices);
  return { files, notices: distinctNotices(notices) };
}

/** A word that looks like a script of the project, which other projects will not have. */
const PROJECT_SCRIPT = /(?<=^|[\s"'=]|\$\{?CLAUDE_PROJECT_DIR\}?"?\/)(?:\.\/[\w./-]*\w|[\w.-]+\/[\w./-]+\.\w+)/g;

function whatIsCarried(
  config: NormalizedConfig,
  { holds }: PluginFormat,
  kind: string,
  report: Report,
): NormalizedConfig {
  const leaveOut = (what: string, items: Pick<Definition, "source">[]) => {
    for (const item of items) report(item, "not-in-plugin", `${kind} cannot carry ${what}`);
    return [];
  };
  const { commands, files, networkRules, network } = config.policy;
  const restrictions = [...commands.filter(({ decision }) => decision !== "allow"), ...files];
  const canHook = holds.includes("hooks");
  leaveOut(
    "allowances",
    commands.filter(({ decision }) => decision === "allow"),
  );
  leaveOut("network rules", networkRules);
  leaveOut("a network policy", network ? [network] : []);
  leaveOut(canHook ? "the agent's own denials, so the guard alone enforces this" : "a policy", restrictions);
  leaveOut("native settings", Object.keys(config.native).length > 0 ? [{ source: { path: SETTINGS_FILE } }] : []);

  const carried = {
    ...config,
    agents: holds.includes("agents") ? config.agents : leaveOut("subagents", config.agents),
    hooks: canHook ? config.hooks : leaveOut("hooks", config.hooks),
    policy: canHook ? config.policy : NO_POLICY,
    workspaces: [],
    native: {},
  };
  return mapCommands(carried, (text, source, type) => {
    const script = text.match(PROJECT_SCRIPT)?.find((path) => !path.includes(`${GUARD_FOLDER}/`));
    const hint = `Move it into .bylaw/${type}/, and it goes along.`;
    if (script)
      report({ source }, "not-in-plugin", `${script} is not in the plugin, so each project needs its own`, hint);
    return text;
  });
}

const IN_GUARD_FOLDER = /(?:"\$\{?\w+\}?"\/|\$\{?\w+\}?\/|\.\/)?\.bylaw\/(guard\/[^\s"';&|)<>]*)/g;

/** What a project has in `.bylaw/guard/`, a plugin has in `guard/`. Its folder may have a space in its name. */
function intoPlugin(text: string, { root }: PluginFormat, type: "hooks" | "mcp"): string {
  return text.replace(IN_GUARD_FOLDER, (_, path: string, offset: number) => {
    const moved = `${root[type]}/${path}`;
    const isWithin = (quote: string) => text.slice(0, offset).split(quote).length % 2 === 0;
    if (type === "mcp" || isWithin('"')) return moved;
    return isWithin("'") ? `'"${moved}"'` : `"${moved}"`;
  });
}

/** Nobody else writes in a plugin's files, so entries simply make up their JSON file. */
function assemble(generated: GeneratedFile[]): LayerFiles {
  const files: LayerFiles = new Map();
  const documents = new Map<string, Data | undefined>();
  const put = (path: string, content: string | Uint8Array, executable = false) =>
    files.set(path.replace(/^\.bylaw\//, ""), { bytes: Buffer.from(content), executable });
  for (const file of generated) {
    if (file.kind !== "entries") put(file.path, file.content, file.kind === "file" && file.executable);
    else {
      for (const entry of file.entries) {
        const data = documents.get(file.path) ?? file.base;
        const value = "item" in entry ? [...((valueAt(data, entry.key) ?? []) as Data[]), entry.item] : entry.value;
        documents.set(file.path, withValue(data, entry.key, value));
      }
    }
  }
  for (const [path, data] of documents) put(path, `${JSON.stringify(data, null, 2)}\n`);
  return files;
}
